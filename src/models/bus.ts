import { Subject } from '../streams/subject';
import { reject } from '../support/arguments';
import type { Stream } from '../support/pipe';
import { channel, type Keyed } from './channels';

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
 * Makes a bus. Every listener gets its events in the order of their emission, across keys too.
 *
 * @example
 * const events = bus<{ moved: { x: number }; closed: void }>();
 * events.on('moved').subscribe(({ x }) => console.log(x));
 * events.emit('moved', { x: 1 });
 */
export function bus<Events extends object>(): Bus<Events> {
  const events = new Subject<Keyed>();
  // Piping a subject gives a subject, through which a listener could emit.
  const heard = events.asObservable();
  const on: Bus<Events>['on'] = (key) => channel(heard, checked('on', key));
  return {
    on,
    emit: (...[key, payload]: unknown[]) => events.next({ key: checked('emit', key), payload }),
    asReadonly: () => ({ on }),
  };
}
