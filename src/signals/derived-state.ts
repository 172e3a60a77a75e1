import { inner, wholes } from '../collections/atoms';
import { names } from '../engine/core/errors';
import { isSame } from '../engine/signals/versions';
import { expectFunction } from '../support/arguments';
import { untracked } from './batch';
import { derived, DerivedNode } from './derived';
import type { Signal, SignalOptions } from './signal';
import { StateNode, type State } from './state';

/** What one reset gave. A write counts only while its start, by identity, is the present one. */
interface Start {
  readonly failed: boolean;
  readonly value: unknown;
}

interface Written<T> {
  readonly start: Start;
  readonly value: T;
}

class DerivedState<T> extends DerivedNode<T> implements State<T> {
  declare pipe: State<T>['pipe'];

  // The reset is derived, not written, so no reader can find the value behind its source.
  constructor(
    private readonly starts: Signal<Start>,
    private readonly written: StateNode<Written<T> | null>,
  ) {
    super(function derivedState() {
      const [start, latest] = [starts.value, written.value];
      if (latest?.start === start) return latest.value;
      if (start.failed) throw start.value;
      return start.value as T;
    });
  }

  override get value(): T {
    return super.value;
  }

  override set value(value: T) {
    this.next(value);
  }

  next(value: T): void {
    const start = this.starts.peek();
    const latest = this.written.current;
    const shown = latest?.start === start ? latest : start.failed ? null : start;
    if (shown === null || !isSame(this, shown.value, value)) this.written.next({ start, value });
  }

  update(fn: (value: T) => T): void {
    expectFunction('update', fn);
    this.next(fn(this.peek()));
  }

  asReadonly(): Signal<T> {
    return derived(() => this.value, { equals: this.equals });
  }
}

/**
 * A state that starts as what `fn` returns, and starts again when something that `fn` read changes.
 *
 * @example
 * const draft = derivedState(() => note.value.text);
 * draft.value += '!';
 */
export function derivedState<T>(fn: () => T, options?: SignalOptions<T>): State<T>;
/**
 * A state that starts again when the result of `source` changes. `reset` is not tracked.
 *
 * @example
 * const page = derivedState(() => query.value, () => 1);
 */
export function derivedState<S, T>(
  source: () => S,
  reset: (source: S, previous: NoInfer<T> | undefined) => T,
  options?: SignalOptions<T>,
): State<T>;
export function derivedState<T>(
  source: () => unknown,
  second?: SignalOptions<T> | ((source: unknown, previous: T | undefined) => T),
  third?: SignalOptions<T>,
): State<T> {
  expectFunction('derivedState', source);
  const written = new StateNode<Written<T> | null>(null);
  let compute = source;
  if (typeof second === 'function') {
    const result = inner(source);
    compute = () => {
      const { value } = result;
      const last = starts.current as Start | undefined;
      const previous =
        written.current?.start === last ? written.current : last?.failed ? null : last;
      return untracked(() => second(value, previous?.value as T | undefined));
    };
  }
  const starts = inner((): Start => {
    try {
      return { failed: false, value: compute() };
    } catch (error) {
      return { failed: true, value: error };
    }
  });
  const node = new DerivedState(starts, written);
  const options = typeof second === 'function' ? third : second;
  if (options !== undefined) node.configure('derivedState', options);
  names.set(written, `write to ${names.get(node) ?? 'derivedState'}`);
  wholes.set(starts, node);
  return node;
}
