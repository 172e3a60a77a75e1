import type { ObservableInput, ObservedValueOf, SchedulerLike } from 'rxjs';

/** Something to `yield*` in a flow, with its result. A helper generator returns one. */
export type Step<T> = Generator<unknown, T, unknown>;

/** A generator function, or any function that returns a step. */
export type Body<Out, R = unknown> = (self: Flow<Out>) => Step<R>;

type Sources = Record<string, ObservableInput<unknown>>;
type Earliest<S extends Sources> = {
  [K in keyof S]: { key: K; value: ObservedValueOf<S[K]> };
}[keyof S];
type Results<B> = {
  -readonly [K in keyof B]: B[K] extends (self: never) => Step<infer R> ? R : never;
};

/** The `self` of a flow's body. `Out` is what the flow emits. */
export interface Flow<Out = never> {
  /**
   * Waits for the next occurrence; for a signal, its next change.
   *
   * Only a signal's replay is skipped: a `BehaviorSubject`'s `asObservable()` gives the present
   * value at once.
   */
  next<T>(source: ObservableInput<T>): Step<T>;
  /**
   * Goes on as soon as `condition`, which reads signals, gives a truthy value.
   *
   * To wait for a key whose value may be `0` or `''`, ask `map.has(key)`.
   */
  when<T>(condition: () => T): Step<Exclude<T, false | 0 | '' | null | undefined>>;
  /** Waits for the earliest of several sources. */
  first<S extends Sources>(sources: S): Step<Earliest<S>>;
  /** Runs `body`, and aborts it on `stop`. Gives the body's result, or `undefined` if aborted. */
  abortOn<R>(stop: ObservableInput<unknown>, body: Body<Out, R>): Step<R | undefined>;
  /** Repeats `body`, and aborts it on `stop`. Gives the value of `stop`. */
  loopUntil<S>(stop: ObservableInput<S>, body: Body<Out>): Step<S>;
  /** Repeats `body`; after `stop`, the running pass finishes. Gives the value of `stop`. */
  loopEndUntil<S>(stop: ObservableInput<S>, body: Body<Out>): Step<S>;
  /** Runs the bodies side by side, and gives their results when all have finished. */
  par<B extends Body<Out>[]>(...bodies: B): Step<Results<B>>;
  /** Goes on once the rest of this turn has run, effects included. */
  pause(): Step<void>;
  /** Goes on after `ms` milliseconds. */
  sleep(ms: number, scheduler?: SchedulerLike): Step<void>;
  /** Sets the flow's output. A plain call, not a step. */
  emit(value: Out): void;
  /** Mirrors `source` until the next `emit` or `switchTo`. A plain call, not a step. */
  switchTo(source: ObservableInput<Out>): void;
}
