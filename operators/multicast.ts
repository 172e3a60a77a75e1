import {
  connect as stockConnect,
  type multicast as stock,
  type Observable,
  type ObservableInput,
  type OperatorFunction,
  Subject,
} from 'rxjs';
import { operate } from '../src/engine/streams/rxjs-internals';
import { uncheckedConnect } from './connect';
import { ConnectableObservable } from './connectable-observable';

type Selector = (shared: Observable<unknown>) => ObservableInput<unknown>;

/** What is no subject is no fan-out either. RxJS takes it for an observer, as far as it is one. */
function selecting(
  selector: Selector,
  make: () => Subject<unknown>,
): OperatorFunction<unknown, unknown> {
  return operate((source, subscriber) => {
    const subject = make();
    const connect = subject instanceof Subject ? uncheckedConnect : stockConnect;
    connect(selector, { connector: () => subject })(source).subscribe(subscriber);
  });
}

/** @deprecated As in RxJS: use `connectable`, `connect` or `share`. */
export const multicast = ((
  subject: Subject<unknown> | (() => Subject<unknown>),
  selector?: Selector,
): OperatorFunction<unknown, unknown> => {
  const connector = typeof subject === 'function' ? subject : (): Subject<unknown> => subject;
  if (typeof selector === 'function') return selecting(selector, connector);
  return (source) => new ConnectableObservable(source, connector);
}) as typeof stock;
