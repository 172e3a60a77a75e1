import type { Observable } from 'rxjs';
import type { Stream } from './pipe';

/**
 * The iterator behind `for await`. It subscribes when the loop begins, and keeps what the loop has
 * yet to take. Every bundle with a signal contains it, so it is written for size.
 */
export async function* iterate<T>(source: Observable<T>): AsyncIterator<T> {
  const queue: unknown[] = [];
  let wake: ((_?: unknown) => void) | undefined;
  const subscription = source.subscribe({
    next: (value) => queue.push(value) && wake?.(),
    // `yield*` awaits each item, so this throws in its place, after the values before it. A
    // rejected promise would count as unhandled while it waits.
    error: (error) =>
      queue.push({
        then() {
          throw error;
        },
      }),
  });
  subscription.add(() => wake?.());
  try {
    while (queue.length || !subscription.closed) {
      if (!queue.length) await new Promise((resolve) => (wake = resolve));
      yield* queue.splice(0) as T[];
    }
  } finally {
    subscription.unsubscribe();
  }
}

function iterateThis<T>(this: Observable<T>): AsyncIterator<T> {
  return iterate(this);
}

/** Makes an Observable that we have just created into a `Stream`. */
export function asStream<T>(observable: Observable<T>): Stream<T> {
  const stream = observable as Stream<T> & AsyncIterable<T>;
  stream[Symbol.asyncIterator] = iterateThis;
  return stream;
}
