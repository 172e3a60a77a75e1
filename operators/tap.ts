import { identity, type MonoTypeOperatorFunction, type tap as stock, type TapObserver } from 'rxjs';
import { enter, operate } from '../src/engine/streams/rxjs-internals';
import { SideEffect } from '../src/engine/streams/side-effect';

/** RxJS's `tap`. If it writes to its own source, a flag around that write hides the echo. */
export const tap = ((
  first?: Partial<TapObserver<unknown>> | ((value: unknown) => void) | null,
  error?: ((error: unknown) => void) | null,
  complete?: (() => void) | null,
): MonoTypeOperatorFunction<unknown> => {
  const isSpread = typeof first === 'function' || error || complete;
  const observer = (isSpread ? { next: first, error, complete } : first) as
    Partial<TapObserver<unknown>> | undefined;
  if (!observer) return identity;
  const finalize = (ended: boolean): void => {
    if (!ended) observer.unsubscribe?.();
    observer.finalize?.();
  };
  return operate((source, subscriber) => {
    observer.subscribe?.();
    enter(source, new SideEffect(subscriber, observer, finalize))?.connect(source.source!);
  });
}) as typeof stock;
