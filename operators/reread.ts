import { distinctUntilChanged, map, of, type ObservableInput } from 'rxjs';
import { hot } from '../src/streams/hot';
import { expectFunction, reject } from '../src/support/arguments';
import { toObservable } from '../src/support/inputs';
import type { Stream } from '../src/support/pipe';
import { merge } from './merge';

/**
 * Joins the writes of a library that updates its state first and then announces each part of it.
 * It gives what `read` returns: on subscription, and whenever one of `announcements` emits. A result
 * like the last one is dropped; arrays and plain objects are compared one level deep. Subscribers
 * share one run, and each result is a turn.
 *
 * @example
 * const field$ = reread([control.valueChanges, control.statusChanges], () => ({
 *   value: control.value,
 *   status: control.status,
 * }));
 */
export function reread<T>(
  announcements: readonly ObservableInput<unknown>[],
  read: () => T,
): Stream<T> {
  if (!Array.isArray(announcements)) reject('reread', 'an array of Observables', announcements);
  expectFunction('reread', read, 'a function that reads the state');
  const sources = announcements.map((input) => toObservable<unknown>('reread', input));
  // `of` comes last, so that no write falls between the first read and a subscription.
  const results = merge(...sources, of(null)).pipe(
    map(() => read()),
    distinctUntilChanged<T>(isAlike),
  );
  return hot(results, { replay: 1 });
}

function isAlike(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && Object.is(a[key], b[key]))
  );
}

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}
