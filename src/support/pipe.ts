import type { Observable } from 'rxjs';

/** `pipe`, typed by what the last operator returns, so that a signal stays a signal. */
export type Pipe<S, T> = ExactPipe<S> & Observable<T>['pipe'];

// No interface: a user's declarations cannot name this type, so the compiler must be free to spell it out.
type ExactPipe<S> = {
  (): S;
  <A>(op1: (source: S) => A): A;
  <A, B>(op1: (source: S) => A, op2: (source: A) => B): B;
  <A, B, C>(op1: (source: S) => A, op2: (source: A) => B, op3: (source: B) => C): C;
  <A, B, C, D>(
    op1: (source: S) => A,
    op2: (source: A) => B,
    op3: (source: B) => C,
    op4: (source: C) => D,
  ): D;
  <A, B, C, D, E>(
    op1: (source: S) => A,
    op2: (source: A) => B,
    op3: (source: B) => C,
    op4: (source: C) => D,
    op5: (source: D) => E,
  ): E;
  <A, B, C, D, E, F>(
    op1: (source: S) => A,
    op2: (source: A) => B,
    op3: (source: B) => C,
    op4: (source: C) => D,
    op5: (source: D) => E,
    op6: (source: E) => F,
  ): F;
  <A, B, C, D, E, F, G>(
    op1: (source: S) => A,
    op2: (source: A) => B,
    op3: (source: B) => C,
    op4: (source: C) => D,
    op5: (source: D) => E,
    op6: (source: E) => F,
    op7: (source: F) => G,
  ): G;
  <A, B, C, D, E, F, G, H>(
    op1: (source: S) => A,
    op2: (source: A) => B,
    op3: (source: B) => C,
    op4: (source: C) => D,
    op5: (source: D) => E,
    op6: (source: E) => F,
    op7: (source: F) => G,
    op8: (source: G) => H,
  ): H;
  <A, B, C, D, E, F, G, H, I>(
    op1: (source: S) => A,
    op2: (source: A) => B,
    op3: (source: B) => C,
    op4: (source: C) => D,
    op5: (source: D) => E,
    op6: (source: E) => F,
    op7: (source: F) => G,
    op8: (source: G) => H,
    op9: (source: H) => I,
  ): I;
};

/** An Observable whose `pipe` keeps the last operator's return type. */
export interface Stream<T> extends Observable<T>, AsyncIterable<T> {
  pipe: Pipe<Stream<T>, T>;
}
