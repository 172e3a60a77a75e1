import { Observable } from 'rxjs';
import { Signal } from '../../signals/signal';
import { iterate } from '../../support/async-iterator';
import type { ConnectionState } from '../types';

/** A signal never completes, but once its mirror is closed a `for await` has nothing to wait for. */
export function endLoopsWith(connection: Signal<ConnectionState>, twin: unknown): void {
  if (!(twin instanceof Signal)) return;
  const values = new Observable((subscriber) => {
    twin.subscribe(subscriber);
    return connection.subscribe((state) => {
      // The turn that closes the mirror may have a last value yet to deliver.
      if (state === 'closed') queueMicrotask(() => subscriber.complete());
    });
  });
  Object.defineProperty(twin, Symbol.asyncIterator, { value: () => iterate(values) });
}
