/**
 * The drop-in checks no argument at the call. It takes what RxJS takes, and fails when and how RxJS
 * does. So an operator that has checks elsewhere comes in an `unchecked…` form as well.
 */
import { from, Observable, throwError, type ObservableInput } from 'rxjs';
import { toObservable } from '../../src/support/inputs';

// In CommonJS each use of an import calls a getter.
const StockObservable = Observable;

/** `from(input)`, which also takes the browser's own Observable. Its error is RxJS's. */
export function observableOf<T>(input: unknown): Observable<T> {
  if (input instanceof StockObservable) return input;
  try {
    return toObservable('from', input as ObservableInput<T>);
  } catch {
    return from(input as ObservableInput<T>);
  }
}

/** The inputs up to the first that is no stream. That one fails in its turn. */
export function observablesOf(inputs: readonly unknown[]): Observable<unknown>[] {
  const sources: Observable<unknown>[] = [];
  try {
    for (const input of inputs) sources.push(observableOf(input));
  } catch (error) {
    sources.push(throwError(() => error));
  }
  return sources;
}

/** `wrap(input)`, for a stock operator. What is no stream is left as it is, for that to reject. */
export function ifStream<T>(
  input: unknown,
  wrap: (source: Observable<T>) => Observable<T>,
): Observable<T> {
  try {
    return wrap(observableOf(input));
  } catch {
    return input as Observable<T>;
  }
}
