import type { ObservableInput, Observer, Subscription } from 'rxjs';
import { Junction } from '../engine/junction';
import { currentOwner, escalate, runAs, type Owner } from '../engine/owner';
import { ownerGuard } from '../engine/owner-guard';
import { connect } from '../engine/port';
import { Intake, reportUnhandled } from '../engine/rxjs-internals';
import { reject } from '../support/arguments';
import { dispose, type Usable } from '../support/dispose';
import { toObservable } from '../support/inputs';

class Observation<T> extends Intake<T> implements Usable {
  constructor(
    private readonly observer: Partial<Observer<T>>,
    private readonly owner: Owner | null,
  ) {
    super(new Junction(null));
    this.junction.guard = ownerGuard(owner);
  }

  protected _next(value: T): void {
    this.call(() => this.observer.next?.(value));
  }

  protected _error(error: unknown): void {
    this.call(() => {
      if (!this.observer.error) throw error;
      this.observer.error(error);
    });
    this.unsubscribe();
  }

  protected _complete(): void {
    this.call(() => this.observer.complete?.());
    this.unsubscribe();
  }

  private call(callback: () => void): void {
    try {
      runAs(this.owner, null, callback);
    } catch (error) {
      escalate(this.owner, error, reportUnhandled);
    }
  }

  [dispose](): void {
    this.unsubscribe();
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
  const observation = new Observation(observer, owner);
  owner?.adopt(observation);
  if (!observation.closed) connect(observable, observation);
  return observation;
}
