import { Subscription, type ObservableInput } from 'rxjs';
import { ctx } from '../engine/core/context';
import { atTurnEnd } from '../engine/core/turn';
import { observe } from '../scopes/observe';
import { dispose, type Usable } from '../engine/core/dispose';
import { toObservable } from '../support/inputs';

/**
 * What `recordTurns` has seen so far.
 *
 * @example
 * const isOncePerTurn = ({ turns }: TurnRecord<unknown>) => turns.every((t) => t.length === 1);
 */
export interface TurnRecord<T> extends Subscription, Usable {
  /** The values of each turn in which the source emitted. */
  readonly turns: readonly (readonly T[])[];
  readonly completed: boolean;
  /** The error with which the source ended, if it did. */
  readonly error: unknown;
}

class Recorder<T> extends Subscription implements TurnRecord<T> {
  readonly turns: T[][] = [];
  completed = false;
  error: unknown = undefined;
  private inSameTurn = false;

  record(value: T): void {
    if (this.inSameTurn) return void this.turns.at(-1)!.push(value);
    this.turns.push([value]);
    this.inSameTurn = ctx.inTurn || ctx.depth !== 0;
    if (this.inSameTurn) atTurnEnd(() => (this.inSameTurn = false));
  }

  [dispose](): void {
    this.unsubscribe();
  }
}

/**
 * Subscribes to `source`, and groups its values by turn. A value that comes outside any turn, from
 * a stock subject or a timer, is a group of its own. It ends with its scope or `unsubscribe()`.
 *
 * @example
 * const { turns } = recordTurns(clicks);
 * batch(() => ['a', 'b'].forEach((id) => clicks.next(id)));
 * console.log(turns); // [['a', 'b']]
 */
export function recordTurns<T>(source: ObservableInput<T>): TurnRecord<T> {
  const recorder = new Recorder<T>();
  const observation = observe(toObservable('recordTurns', source), {
    next: (value) => recorder.record(value),
    error: (error: unknown) => (recorder.error = error),
    complete: () => (recorder.completed = true),
  });
  // Each ends the other.
  recorder.add(observation);
  observation.add(recorder);
  return recorder;
}
