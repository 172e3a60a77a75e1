import { from, Observable, type ObservableInput, type Observer, type SchedulerLike } from 'rxjs';
import { reject } from './arguments';

/** What RxJS takes as a source, or the browser's own Observable. */
export type Input<T> = ObservableInput<T> | NativeObservable<T>;

/** `from(input)`, with an error that names `caller` if it is no `ObservableInput`. */
export function toObservable<T>(caller: string, input: Input<T>): Observable<T> {
  if (input instanceof Observable) return input;
  if (isNative<T>(input)) return fromNative(input);
  try {
    return from(input);
  } catch {
    return reject(caller, 'an Observable, a promise, an array or an iterable', input);
  }
}

export function isScheduler(value: unknown): value is SchedulerLike {
  return typeof (value as SchedulerLike | undefined)?.schedule === 'function';
}

/** The browser's own Observable, as `element.when()` gives. RxJS's `from` refuses it. */
export interface NativeObservable<T> {
  subscribe(observer: Observer<T>, options: { signal: AbortSignal }): void;
}

function isNative<T>(input: unknown): input is NativeObservable<T> {
  // By its tag, so that one from another frame counts too.
  return Object.prototype.toString.call(input) === '[object Observable]';
}

function fromNative<T>(input: NativeObservable<T>): Observable<T> {
  return new Observable<T>((subscriber) => {
    const controller = new AbortController();
    subscriber.add(() => controller.abort());
    // The browser calls these without a `this`, so the subscriber itself will not do.
    const observer: Observer<T> = {
      next: (value) => subscriber.next(value),
      error: (error) => subscriber.error(error),
      complete: () => subscriber.complete(),
    };
    input.subscribe(observer, { signal: controller.signal });
  });
}
