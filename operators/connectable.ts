import {
  Observable,
  type Connectable,
  type connectable as stock,
  type ObservableInput,
  type SubjectLike,
  type Subscription,
} from 'rxjs';
import { Relay } from '../src/engine/streams/relay';
import { hubOf } from '../src/streams/hub-subject';
import { Subject } from '../src/streams/subject';
import { expectOptions } from '../src/support/arguments';
import { toObservable } from '../src/support/inputs';
import { observablesOf } from './support/unchecked';

/** The drop-in's `connectable`. */
export const uncheckedConnectable: typeof stock = <T>(
  input: unknown,
  config: { connector?: () => SubjectLike<T>; resetOnDisconnect?: boolean } = {},
): Connectable<T> => {
  const { connector = (): SubjectLike<T> => new Subject(), resetOnDisconnect = true } = config;
  let subject = connector();
  let connection: Subscription | null = null;
  const connect = (): Subscription => {
    if (connection !== null && !connection.closed) return connection;
    const relay = new Relay(subject, hubOf(subject));
    connection = relay.intake;
    relay.for(null).connect(observablesOf([input])[0] as Observable<T>);
    if (resetOnDisconnect) relay.intake.add(() => (subject = connector()));
    return relay.intake;
  };
  return Object.assign(new Observable<T>((subscriber) => subject.subscribe(subscriber)), {
    connect,
  });
};

/**
 * RxJS's `connectable`: a shared stream that starts when `connect()` is called.
 *
 * @example
 * const ticks = connectable(interval(1000));
 * ticks.connect();
 */
export function connectable<T>(
  input: ObservableInput<T>,
  config: { connector?: () => SubjectLike<T>; resetOnDisconnect?: boolean } = {},
): Connectable<T> {
  const source = toObservable('connectable', input);
  expectOptions('connectable', config, { connector: 'function' });
  return uncheckedConnectable(source, config as Required<typeof config>);
}
