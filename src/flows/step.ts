import type { Fiber } from './fiber';
import type { Runner } from './runner';

/**
 * What `self.next()` and its kin return. Under `yield*` it yields itself to its fiber once, and
 * then returns what the fiber sends back. It is its own iterator, which is cheaper than a generator.
 */
export abstract class StepBase {
  /** `yield*` has begun it. A plain `yield` does not. */
  begun = false;
  done = false;
  value: unknown = this;

  constructor(
    protected readonly runner: Runner,
    readonly name: string,
  ) {
    runner.expectNoLooseStep();
    runner.looseStep = this;
  }

  /** Starts waiting. It wakes `fiber` when it has a result. */
  abstract start(fiber: Fiber): void;

  /** Stops waiting, without a result. */
  abstract cancel(): void;

  [Symbol.iterator](): this {
    if (this.begun) throw new TypeError(`A step serves once. Call self.${this.name}() again.`);
    return this;
  }

  next(result: unknown): this {
    if (this.begun) return this.return(result);
    this.begun = true;
    this.runner.looseStep = null;
    return this;
  }

  return(result: unknown): this {
    this.done = true;
    this.value = result;
    return this;
  }

  throw(error: unknown): never {
    throw error;
  }
}
