import { from, fromEvent as stock, mergeMap, type Observable } from 'rxjs';
import { Listeners } from '../src/streams/listeners';
import { joinObservable } from './support/join';
import { spread, type Projector } from './support/variadic';

const METHODS = [
  ['addEventListener', 'removeEventListener'],
  ['addListener', 'removeListener'],
  ['on', 'off'],
];

function isEmitter(target: Record<string, unknown>): boolean {
  return METHODS.some((pair) => pair.every((name) => typeof target[name] === 'function'));
}

function listenTo(
  target: object,
  name: string,
  options?: AddEventListenerOptions,
): Observable<unknown> {
  // This also rejects what is neither an emitter nor a list.
  const events = stock(target as EventTarget, name, options!);
  if (isEmitter(target as Record<string, unknown>)) {
    const listeners = new Listeners(events);
    const once = Boolean(options?.once) && 'addEventListener' in target;
    return joinObservable((subscriber) => listeners.subscribe(subscriber, once));
  }
  // A list may change between subscriptions, so each of its members has listeners of its own.
  const members = new WeakMap<object, Observable<unknown>>();
  const eventsOf = (member: object): Observable<unknown> => {
    if (Object(member) !== member) return stock(member as EventTarget, name);
    const known = members.get(member) ?? listenTo(member, name, options);
    members.set(member, known);
    return known;
  };
  return from(target as ArrayLike<object>).pipe(mergeMap(eventsOf));
}

/**
 * RxJS's `fromEvent`. Each subscription adds a listener, and one event is one write to them all.
 *
 * @example
 * const moves = fromEvent<PointerEvent>(canvas, 'pointermove');
 * combineLatest([moves, moves.pipe(map(snap))]);
 */
export const fromEvent = ((
  target: object,
  name: string,
  third?: AddEventListenerOptions | Projector,
  fourth?: Projector,
): Observable<unknown> => {
  const [options, select] = typeof third === 'function' ? [undefined, third] : [third, fourth];
  const events = listenTo(target, name, options);
  return select ? events.pipe(spread(select)) : events;
}) as typeof stock;
