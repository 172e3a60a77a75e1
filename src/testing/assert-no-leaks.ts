import { Census, listResidents } from '../inspect/census';
import { expectFunction } from '../support/arguments';

/**
 * Runs `block`, and throws if a subscription to a signal or a subject, an effect, a flow or a held
 * stream that began meanwhile has not ended. The error says where each was made. It returns what
 * `block` returns; await it if that is a promise.
 *
 * Places come from stack traces. They are unknown where the library is bundled into one file with
 * your tests and there is no source map.
 *
 * @example
 * assertNoLeaks(() => mountEditor().unsubscribe());
 */
export function assertNoLeaks<T>(block: () => PromiseLike<T>): Promise<T>;
export function assertNoLeaks<T>(block: () => T): T;
export function assertNoLeaks(block: () => unknown): unknown {
  expectFunction('assertNoLeaks', block);
  const census = new Census();
  const verify = (result: unknown): unknown => {
    const left = census.residents();
    if (left.length === 0) return result;
    throw new Error(
      `assertNoLeaks() found these still subscribed:\n${listResidents(left)}\n` +
        'Unsubscribe them, or make them in a scope that ends.',
    );
  };
  const close = (): void => census.unsubscribe();
  let waiting = false;
  try {
    const result = block();
    waiting = typeof (result as PromiseLike<unknown> | undefined)?.then === 'function';
    return waiting ? Promise.resolve(result).then(verify).finally(close) : verify(result);
  } finally {
    if (!waiting) close();
  }
}
