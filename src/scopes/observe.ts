import type { ObservableInput, Observer, Subscription } from 'rxjs';
import { connect } from '../engine/connect';
import { reportUnhandled } from '../engine/errors';
import { deadEnd } from '../engine/feed';
import { Kind } from '../engine/notification';
import { currentOwner, escalate, runAs, type Owner } from '../engine/owner';
import { ownerGuard } from '../engine/owner-guard';
import { Intake, type Receiver } from '../engine/rxjs-internals';
import { reject } from '../support/arguments';
import type { Usable } from '../engine/dispose';
import { toObservable } from '../support/inputs';

class Observation<T> implements Receiver {
  readonly intake: Intake;

  constructor(
    private readonly observer: Partial<Observer<T>>,
    private readonly owner: Owner | null,
  ) {
    this.intake = new Intake(deadEnd(ownerGuard(owner)), this);
  }

  receive(kind: Kind, value: unknown): void {
    try {
      runAs(this.owner, null, () => this.tell(kind, value));
    } catch (error) {
      escalate(this.owner, error, reportUnhandled);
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
  if (!intake.closed) connect(observable, intake);
  return intake;
}
