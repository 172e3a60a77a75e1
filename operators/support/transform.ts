import type { Observable, OperatorFunction, Subscriber } from 'rxjs';
import { LeanSubscriber, Sort, sortOf } from '../../src/engine/streams/lean-subscriber';
import { enter, isNextWrapped, nextOfLast, operate } from '../../src/engine/streams/rxjs-internals';
import { TAG } from '../../src/engine/streams/sealed';

export const enum Rule {
  Map,
  Filter,
  Scan,
  Distinct,
  Take,
}

export type Callback = (first: unknown, second?: unknown, third?: unknown) => unknown;

/** The state of a `scan` without a seed, and of a `distinctUntilChanged`, before the first value. */
export const NONE = {};

/**
 * The subscriber of the single-input operators that programs use most. To the engine they are stock
 * operators. They are ours for speed alone: a value takes one call here, and three in RxJS's. One
 * class serves them all, since each further shape of subscriber slows down every call of `next`.
 */
class Transform extends LeanSubscriber<unknown> {
  readonly #out: Subscriber<unknown>;
  readonly #sort: Sort;
  readonly #rule: Rule;
  readonly #callback: Callback;
  readonly #keyOf: Callback | undefined;
  #state: unknown;
  #index = 0;

  constructor(
    out: Subscriber<unknown>,
    rule: Rule,
    callback: Callback,
    state: unknown,
    keyOf: Callback | undefined,
  ) {
    super(out);
    this.#out = out;
    this.#sort = sortOf(out);
    this.#rule = rule;
    this.#callback = callback;
    this.#keyOf = keyOf;
    this.#state = state;
  }

  get [Symbol.toStringTag](): string {
    return TAG;
  }

  connect(source: Observable<unknown>): void {
    enter(source, this)?.connect(source.source!);
  }

  override next(value: unknown): void {
    if (this.isStopped || isNextWrapped()) super.next(value);
    else this._next(value);
  }

  protected override _next(value: unknown): void {
    const rule = this.#rule;
    const callback = this.#callback;
    const index = this.#index++;
    try {
      if (rule === Rule.Map) {
        value = callback(value, index);
      } else if (rule === Rule.Filter) {
        if (!callback(value, index)) return;
      } else if (rule === Rule.Distinct) {
        const keyOf = this.#keyOf;
        const key = keyOf === undefined ? value : keyOf(value);
        if (this.#state !== NONE && callback(this.#state, key)) return;
        this.#state = key;
      } else if (rule === Rule.Scan) {
        value = this.#state = this.#state === NONE ? value : callback(this.#state, value, index);
      } else if (!(index + 1 <= (this.#state as number))) {
        return;
      }
      if (this.#sort === Sort.Consumer) nextOfLast(this.#out, value);
      else if (this.#sort === Sort.Lean) this.#out.next(value);
      else this.#out.next(value);
      // A write inside that call may have brought further values.
      if (rule === Rule.Take && (this.#state as number) <= this.#index) this.#out.complete();
    } catch (error) {
      this.#out.error(error);
    }
  }
}

export function transform(
  rule: Rule,
  callback: Callback,
  state?: unknown,
  keyOf?: Callback,
): OperatorFunction<unknown, unknown> {
  return operate((_, out) => new Transform(out, rule, callback, state, keyOf));
}

/** `callback`, with the `thisArg` that `map` and `filter` take. */
export function bound(callback: Callback, thisArg: unknown): Callback {
  return thisArg === undefined ? callback : (value, index) => callback.call(thisArg, value, index);
}
