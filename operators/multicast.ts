import type {
  multicast as stock,
  Observable,
  ObservableInput,
  OperatorFunction,
  Subject,
} from 'rxjs';
import { uncheckedConnect } from './connect';
import { ConnectableObservable } from './connectable-observable';

/** @deprecated As in RxJS: use `connectable`, `connect` or `share`. */
export const multicast = ((
  subject: Subject<unknown> | (() => Subject<unknown>),
  selector?: (shared: Observable<unknown>) => ObservableInput<unknown>,
): OperatorFunction<unknown, unknown> => {
  const connector = typeof subject === 'function' ? subject : (): Subject<unknown> => subject;
  if (typeof selector === 'function') return uncheckedConnect(selector, { connector });
  return (source) => new ConnectableObservable(source, connector);
}) as typeof stock;
