import type { MonoTypeOperatorFunction, share as stock, ShareConfig } from 'rxjs';
import { operate } from '../src/engine/streams/rxjs-internals';
import { Sharing, type Rules } from '../src/streams/sharing';
import { expectOptions } from '../src/support/arguments';

export function shareWith<T>(config: Rules<T>): MonoTypeOperatorFunction<T> {
  return (input) => {
    const sharing = new Sharing(config);
    return operate<T, T>((_, subscriber) => sharing.subscribe(subscriber))(input);
  };
}

/** RxJS calls an option that is neither missing nor a boolean, so a wrong one fails only then. */
export function called<O>(option: O): O {
  if (option === undefined || typeof option === 'boolean') return option;
  return ((...args: unknown[]) => (option as (...args: unknown[]) => unknown)(...args)) as O;
}

/** The drop-in's `share`. */
export const uncheckedShare: typeof stock = <T>({
  connector,
  resetOnError,
  resetOnComplete,
  resetOnRefCountZero,
}: ShareConfig<T> = {}) =>
  shareWith<T>({
    connector: called(connector),
    resetOnError: called(resetOnError),
    resetOnComplete: called(resetOnComplete),
    resetOnRefCountZero: called(resetOnRefCountZero),
  });

/**
 * RxJS's `share`. Each emission is a turn, or a part of the turn that caused it.
 *
 * @example
 * const parsed = messages.pipe(map(parse), share());
 */
export function share<T>(options: ShareConfig<T> = {}): MonoTypeOperatorFunction<T> {
  expectOptions('share', options, { connector: 'function' });
  return shareWith({ ...options });
}
