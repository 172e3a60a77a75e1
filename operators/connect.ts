import {
  from,
  type connect as stock,
  Observable,
  type ObservableInput,
  type ObservedValueOf,
  type OperatorFunction,
  type SubjectLike,
} from 'rxjs';
import { Relay } from '../src/engine/streams/relay';
import { sinkOf } from '../src/engine/streams/intake';
import { operate } from '../src/engine/streams/rxjs-internals';
import { hubOf } from '../src/streams/hub-subject';
import { Subject } from '../src/streams/subject';
import { expectFunction, expectOptions } from '../src/support/arguments';

/** The drop-in's `connect`. */
export const uncheckedConnect: typeof stock = <T, O extends ObservableInput<unknown>>(
  selector: (shared: Observable<T>) => O,
  config: { connector?: () => SubjectLike<T> } = {},
): OperatorFunction<T, ObservedValueOf<O>> => {
  const { connector = (): SubjectLike<T> => new Subject() } = config;
  return operate((source, subscriber) => {
    const subject = connector();
    from(selector(new Observable((inner) => subject.subscribe(inner)))).subscribe(subscriber);
    const relay = new Relay(subject, hubOf(subject));
    relay.for(sinkOf(subscriber)?.guard ?? null, subscriber).connect(source);
    subscriber.add(relay.intake);
  });
};

/**
 * RxJS's `connect`: `selector` may use the source many times, on one subscription to it.
 *
 * @example
 * path.pipe(connect((shared) => combineLatest([shared, shared.pipe(map(boundsOf))])));
 */
export function connect<T, O extends ObservableInput<unknown>>(
  selector: (shared: Observable<T>) => O,
  config: { connector?: () => SubjectLike<T> } = {},
): OperatorFunction<T, ObservedValueOf<O>> {
  expectFunction('connect', selector);
  expectOptions('connect', config, { connector: 'function' });
  return uncheckedConnect(selector, config as Required<typeof config>);
}
