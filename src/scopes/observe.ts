import type { ObservableInput, Observer, Subscription } from 'rxjs';
import { bridgeHalves } from '../engine/bridge/bridge';
import type { Usable } from '../engine/core/dispose';
import { reportUnhandled } from '../engine/core/errors';
import { Kind } from '../engine/core/notification';
import { currentOwner, escalate, runAs, type Owner } from '../engine/core/owner';
import { ownerGuard } from '../engine/streams/guard';
import { Intake, type Receiver } from '../engine/streams/intake';
import { reject } from '../support/arguments';
import { toObservable } from '../support/inputs';

bridgeHalves();

class Observation<T> implements Receiver {
  readonly intake: Intake;

  constructor(
    private readonly observer: Partial<Observer<T>>,
    private readonly owner: Owner | null,
  ) {
    this.intake = new Intake(this, ownerGuard(owner));
  }

  receive(kind: Kind, value: unknown): void {
    this.intake.calls++;
    try {
      runAs(this.owner, null, () => this.tell(kind, value));
    } catch (error) {
      escalate(this.owner, error, reportUnhandled);
    } finally {
      this.intake.calls--;
    }
    if (kind !== Kind.Next) this.intake.unsubscribe();
  }

  private tell(kind: Kind, value: unknown): void {
    const { observer } = this;
    if (kind === Kind.Next) observer.next?.(value as T);
    else if (kind === Kind.Complete) observer.complete?.();
    else if (observer.error) observer.error(value);
    else throw value;
  }
}

/**
 * Subscribes for as long as the current scope or effect lasts. That also owns what the observer
 * makes, and its `onError` takes the errors that the observer leaves or throws.
 *
 * @example
 * scope(() => observe(clicks, (click) => console.log(click)));
 */
export function observe<T>(
  source: ObservableInput<T>,
  observer: Partial<Observer<T>> | ((value: T) => void),
): Subscription & Usable {
  const observable = toObservable('observe', source);
  if (typeof observer === 'function') observer = { next: observer };
  if (typeof observer !== 'object' || observer === null) {
    reject('observe', 'a function or an observer', observer);
  }
  const owner = currentOwner();
  const { intake } = new Observation(observer, owner);
  owner?.adopt(intake);
  if (!intake.closed) intake.connect(observable);
  return intake;
}
