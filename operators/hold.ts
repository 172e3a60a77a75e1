import type { Observable, OperatorFunction } from 'rxjs';
import { HeldNode, NO_VALUE, type Held } from '../src/signals/held';
import { toObservable } from '../src/support/inputs';

type Holder<T, R> = (source: Observable<T>) => Held<R>;

/** A `Held`. Its other half lets the type that a caller asks for reach the operators, as in RxJS. */
type Holding<T> = NoInfer<Held<T>> & Observable<T>;

// RxJS types the result of every `pipe` as an Observable, whatever the last operator returns. These
// overloads differ from its own in nothing else, so every other pipe is inferred as before.
declare module 'rxjs' {
  interface Observable<T> {
    pipe<A>(op1: Holder<T, A>): Holding<A>;
    pipe<A, B>(op1: OperatorFunction<T, A>, op2: Holder<A, B>): Holding<B>;
    pipe<A, B, C>(
      op1: OperatorFunction<T, A>,
      op2: OperatorFunction<A, B>,
      op3: Holder<B, C>,
    ): Holding<C>;
    pipe<A, B, C, D>(
      op1: OperatorFunction<T, A>,
      op2: OperatorFunction<A, B>,
      op3: OperatorFunction<B, C>,
      op4: Holder<C, D>,
    ): Holding<D>;
    pipe<A, B, C, D, E>(
      op1: OperatorFunction<T, A>,
      op2: OperatorFunction<A, B>,
      op3: OperatorFunction<B, C>,
      op4: OperatorFunction<C, D>,
      op5: Holder<D, E>,
    ): Holding<E>;
    pipe<A, B, C, D, E, F>(
      op1: OperatorFunction<T, A>,
      op2: OperatorFunction<A, B>,
      op3: OperatorFunction<B, C>,
      op4: OperatorFunction<C, D>,
      op5: OperatorFunction<D, E>,
      op6: Holder<E, F>,
    ): Holding<F>;
    pipe<A, B, C, D, E, F, G>(
      op1: OperatorFunction<T, A>,
      op2: OperatorFunction<A, B>,
      op3: OperatorFunction<B, C>,
      op4: OperatorFunction<C, D>,
      op5: OperatorFunction<D, E>,
      op6: OperatorFunction<E, F>,
      op7: Holder<F, G>,
    ): Holding<G>;
    pipe<A, B, C, D, E, F, G, H>(
      op1: OperatorFunction<T, A>,
      op2: OperatorFunction<A, B>,
      op3: OperatorFunction<B, C>,
      op4: OperatorFunction<C, D>,
      op5: OperatorFunction<D, E>,
      op6: OperatorFunction<E, F>,
      op7: OperatorFunction<F, G>,
      op8: Holder<G, H>,
    ): Holding<H>;
    pipe<A, B, C, D, E, F, G, H, I>(
      op1: OperatorFunction<T, A>,
      op2: OperatorFunction<A, B>,
      op3: OperatorFunction<B, C>,
      op4: OperatorFunction<C, D>,
      op5: OperatorFunction<D, E>,
      op6: OperatorFunction<E, F>,
      op7: OperatorFunction<F, G>,
      op8: OperatorFunction<G, H>,
      op9: Holder<H, I>,
    ): Holding<I>;
  }
}

/**
 * Stream to signal: keeps the latest value. It subscribes at once, and ends with its scope or with
 * `unsubscribe()`. Without `initial`, the source must emit while it is subscribed.
 *
 * @example
 * const position = moves.pipe(hold({ x: 0, y: 0 }));
 */
export function hold(): <T>(source: Observable<T>) => Held<T>;
export function hold<I>(initial: I): <T>(source: Observable<T>) => Held<T | I>;
export function hold<T>(...initial: T[]): (source: Observable<T>) => Held<T> {
  return (source) => {
    const held = new HeldNode(toObservable('hold', source), initial.length ? initial[0] : NO_VALUE);
    if (held.current !== NO_VALUE) return held;
    held.unsubscribe();
    throw new Error('hold() got no value while it subscribed. Give it one: hold(initial).');
  };
}
