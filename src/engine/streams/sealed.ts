/**
 * Tools walk what users hold: a matcher prints a subscription, a store freezes it, Vue wraps it in
 * proxies. So whatever of the engine hangs in RxJS's chain of subscribers keeps its state in private
 * fields, and has a tag, by which Vue knows to leave it alone.
 */
import type { Unsubscribable } from 'rxjs';

export const TAG = 'RxLockstep';

/** A finalizer that leads no further. */
export class Sealed implements Unsubscribable {
  readonly #content: Unsubscribable;

  constructor(content: Unsubscribable) {
    this.#content = content;
  }

  static open(finalizer: unknown): unknown {
    return finalizer instanceof Sealed && #content in finalizer ? finalizer.#content : finalizer;
  }

  unsubscribe(): void {
    this.#content.unsubscribe();
  }

  get [Symbol.toStringTag](): string {
    return TAG;
  }
}
