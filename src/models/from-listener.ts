import { Observable, share } from 'rxjs';
import { giveUpstream } from '../engine/streams/upstream';
import { HUB } from '../streams/hub-subject';
import { expectFunction } from '../support/arguments';
import { asStream } from '../support/async-iterator';
import type { Stream } from '../support/pipe';
import { Channels } from './channels';

/** Nothing for no argument, the argument for one, and an array for more. */
type Payload<Args extends unknown[]> = Args extends []
  ? void
  : Args extends [unknown?]
    ? Args[0]
    : Args extends [unknown, unknown, ...unknown[]]
      ? Args
      : Args[0] | Args | ([] extends Args ? undefined : never);

type Callback = (...args: never[]) => unknown;

type Streams<Listener> = {
  readonly [
    K in keyof Listener & string as NonNullable<Listener[K]> extends Callback ? K : never
  ]: NonNullable<Listener[K]> extends (...args: infer Args) => unknown
    ? Stream<Payload<Args>>
    : never;
};

/** An object that has a member of every name, made on first use. Types are gone at run time. */
function withEveryName<T>(make: (name: string) => T, names: string[]): Record<string, T> {
  const members: Record<string, T> = Object.fromEntries(names.map((name) => [name, make(name)]));
  // With the last two, it would pass for a promise, or be called by JSON.stringify.
  const isMissing = (name: string | symbol): name is string =>
    typeof name === 'string' && !(name in members) && name !== 'then' && name !== 'toJSON';
  return new Proxy(members, {
    get: (_, name) => (isMissing(name) ? (members[name] = make(name)) : Reflect.get(members, name)),
    has: (_, name) => isMissing(name) || name in members,
  });
}

/**
 * Turns a listener interface into one hot stream per callback. They share one listener, which is
 * added for the first subscriber and removed after the last. `remove` also gets what `add` returned.
 *
 * - `Handle` types what `add` returns. Joins take each callback for a source of its own.
 * - A call with one argument emits it, and a call with more emits an array. Callbacks return
 *   `undefined`.
 * - The listener answers to every name but `then`, `toJSON` and those of `Object.prototype`. A
 *   client that copies its listener finds only the callbacks whose streams you had taken by then.
 *
 * @example
 * const { onPrice, onClose } = fromListener<TickerListener>(
 *   (listener) => ticker.addListener(listener),
 *   (listener) => ticker.removeListener(listener),
 * );
 */
export function fromListener<Listener extends object, Handle = unknown>(
  add: (listener: Listener) => Handle,
  remove: (listener: Listener, handle: Handle) => void,
): Streams<Listener> {
  expectFunction('fromListener', add, 'a function that adds the listener');
  expectFunction('fromListener', remove, 'a function that removes the listener');
  const channels = new Channels();
  const registration = new Observable<never>((registered) => {
    const callback =
      (name: string) =>
      (...args: unknown[]): void => {
        const subject = registered.closed ? undefined : channels.target(name);
        if (subject === undefined) return;
        // As in `hot`, the client is no writer, so the errors of the turn are not thrown at it.
        giveUpstream(subject[HUB]).fromUpstream();
        subject.next(args.length > 1 ? args : args[0]);
      };
    const listener = withEveryName(callback, Object.keys(streams)) as Listener;
    const handle = add(listener);
    return () => remove(listener, handle);
  }).pipe(share());
  const streamOf = (name: string): Stream<unknown> =>
    asStream(
      new Observable((subscriber) => {
        channels.on(name).subscribe(subscriber);
        subscriber.add(registration.subscribe({ error: (error) => subscriber.error(error) }));
      }),
    );
  const streams: object = withEveryName(streamOf, []);
  return streams as Streams<Listener>;
}
