import type { MonoTypeOperatorFunction, ShareConfig } from 'rxjs';
import { operate } from '../src/engine/streams/rxjs-internals';
import { Sharing } from '../src/streams/sharing';
import { expectOptions } from '../src/support/arguments';

/**
 * RxJS's `share`. Each emission is a turn, or a part of the turn that caused it.
 *
 * @example
 * const parsed = messages.pipe(map(parse), share());
 */
export function share<T>(options: ShareConfig<T> = {}): MonoTypeOperatorFunction<T> {
  expectOptions('share', options, { connector: 'function' });
  const config = { ...options };
  return (input) => {
    const sharing = new Sharing(config);
    return operate<T, T>((source, subscriber) => sharing.subscribe(source, subscriber))(input);
  };
}
