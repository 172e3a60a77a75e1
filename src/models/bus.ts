import { reject } from '../support/arguments';
import type { Stream } from '../support/pipe';
import { Channels, channelsOf } from './channels';

/**
 * The listening side of a bus.
 *
 * @example
 * const events: ReadonlyBus<{ closed: void }> = bus<{ closed: void }>().asReadonly();
 */
export interface ReadonlyBus<Events> {
  /** The payloads that are emitted under `key` from now on. */
  on<K extends keyof Events>(key: K): Stream<Events[K]>;
}

/** A key with its own payload, which may be left out where it may be `undefined`. */
type Emission<Events> = {
  [K in keyof Events]-?: undefined extends Events[K]
    ? [key: K, payload?: Events[K]]
    : [key: K, payload: Events[K]];
}[keyof Events];

/**
 * Events that are typed by their key.
 *
 * @example
 * const close = (events: Bus<{ closed: void }>) => events.emit('closed');
 */
export interface Bus<Events> extends ReadonlyBus<Events> {
  /** Sends an event to those who listen to its key. */
  emit(...event: Emission<Events>): void;
  /** A view of this bus that has no `emit`. */
  asReadonly(): ReadonlyBus<Events>;
}

function checked(caller: string, key: unknown): PropertyKey {
  if (typeof key === 'string' || typeof key === 'symbol' || typeof key === 'number') return key;
  return reject(caller, 'a string, a number or a symbol as the key', key);
}

/**
 * Makes a bus. Each key acts as a `Subject` of its own.
 *
 * - The events of a batch reach subscribers and `merge` in the order of their emission, across keys
 *   too. `combineLatest` of two keys emits once for the batch, and `takeUntil(events.on('stop'))`
 *   wins its tie.
 * - What a listener emits is delivered at once. Under the same key, the other listeners first get
 *   the present event, and the emitting one gets the new event when it has returned.
 *
 * @example
 * const events = bus<{ moved: { x: number }; closed: void }>();
 * events.on('moved').subscribe(({ x }) => console.log(x));
 * events.emit('moved', { x: 1 });
 */
export function bus<Events extends object>(): Bus<Events> {
  const channels = new Channels();
  const on: Bus<Events>['on'] = (key, ...rest: unknown[]) => {
    if (rest.some((argument) => typeof argument === 'function')) {
      throw new TypeError('on() takes no callback. Write on(key).subscribe(callback).');
    }
    return channels.on(checked('on', key));
  };
  const listening = { on };
  const events: Bus<Events> = {
    on,
    emit: (...[key, payload]: unknown[]) => channels.target(checked('emit', key))?.next(payload),
    asReadonly: () => listening,
  };
  channelsOf.set(events, channels).set(listening, channels);
  return events;
}
