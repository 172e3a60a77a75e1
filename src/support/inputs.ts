import { from, Observable, type ObservableInput, type SchedulerLike } from 'rxjs';
import { reject } from './arguments';

/** `from(input)`, with an error that names `caller` if it is no `ObservableInput`. */
export function toObservable<T>(caller: string, input: ObservableInput<T>): Observable<T> {
  if (input instanceof Observable) return input;
  try {
    return from(input);
  } catch {
    return reject(caller, 'an Observable, a promise, an array or an iterable', input);
  }
}

export function isScheduler(value: unknown): value is SchedulerLike {
  return typeof (value as SchedulerLike | undefined)?.schedule === 'function';
}
