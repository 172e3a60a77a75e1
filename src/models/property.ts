import { interval, isObservable, map, type Observable } from 'rxjs';
import { names } from '../engine/core/errors';
import { untracked } from '../signals/batch';
import { HeldNode, type Held } from '../signals/held';
import { expectOptions, reject } from '../support/arguments';
import { outsideTransaction } from './deferral';
import { Interception } from './interception';
import { OwnedSignal } from './owned-signal';
import { findNode } from './registry';
import { roles } from './roles';

function ticksOf(poll: number | Observable<unknown>): Observable<unknown> {
  if (isObservable(poll)) return poll;
  if (typeof poll !== 'number') reject('property', 'poll to be a number or an Observable', poll);
  if (poll > 0 && poll < 2 ** 31) return interval(poll);
  throw new RangeError(`property() expects poll to be 1 to 2147483647 ms, but got ${poll}.`);
}

function standFor<S extends object>(key: PropertyKey, signal: S): S {
  roles.set(signal, 'property');
  if (!names.has(signal)) names.set(signal, String(key));
  return signal;
}

/**
 * Makes a signal of one property of an object that you do not own. It intercepts the writes, and
 * puts the property back as it was when its scope ends.
 *
 * It works on data properties and on accessors, whether own, inherited or still absent. It sees
 * assignments to that object's property and nothing else. An ended signal keeps its last value.
 *
 * @param options.poll Leaves the object alone, and reads it every so many milliseconds, or whenever
 * this stream emits.
 * @example
 * const zoom = property(map, 'zoom');
 * const width = property(element, 'clientWidth', { poll: 100 });
 */
export function property<O extends object, K extends keyof O>(
  object: O,
  key: K,
  options: { poll?: number | Observable<unknown> } = {},
): Held<O[K]> {
  if (Object(object) !== object) reject('property', 'an object', object);
  if (!['string', 'number', 'symbol'].includes(typeof key)) reject('property', 'a key', key);
  expectOptions('property', options, {});
  if (options.poll !== undefined) {
    const read = (): O[K] => object[key];
    return standFor(key, new HeldNode(ticksOf(options.poll).pipe(map(read)), untracked(read)));
  }
  if (findNode(object)?.proxy === object) {
    throw new TypeError(
      `property() got a model, whose "${String(key)}" is tracked already. Use derived(() => model.key).`,
    );
  }
  const interception = Interception.acquire(object, key);
  // A transaction needs the accessor to take its writes back.
  const release = (): void => outsideTransaction(() => interception.release());
  return new OwnedSignal(standFor(key, interception.state), release) as Held<O[K]>;
}
