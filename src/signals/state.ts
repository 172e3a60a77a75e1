import { ctx } from '../engine/core/context';
import { noteWrite } from '../engine/core/habits';
import { keepShape, type FedSource, type Inlet } from '../engine/core/nodes';
import { track } from '../engine/signals/graph';
import { commit } from '../engine/core/turn';
import { isSame } from '../engine/signals/versions';
import { assign } from '../engine/signals/write';
import { expectFunction } from '../support/arguments';
import type { Pipe } from '../support/pipe';
import { derived } from './derived';
import type { Signal, SignalOptions } from './signal';
import { SignalNode } from './signal-node';

/** A signal that can be written. */
export interface State<T> extends Signal<T> {
  value: T;
  pipe: Pipe<State<T>, T>;
  /** The same as assigning to `value`. */
  next(value: T): void;
  /** Writes `fn(value)`, without tracking the read. */
  update(fn: (value: T) => T): void;
  /** A view of this state that cannot write to it. */
  asReadonly(): Signal<T>;
}

export class StateNode<T> extends SignalNode<T> implements State<T>, FedSource<T> {
  declare pipe: State<T>['pipe'];
  inlet: Inlet | null = null;

  constructor(initial: T) {
    super(0, 1, initial);
  }

  get value(): T {
    const { reader } = ctx;
    const link = reader === null ? null : track(this, reader);
    if (link !== null) link.version = this.version;
    return this.current;
  }

  set value(value: T) {
    this.next(value);
  }

  next(value: T): void {
    if (ctx.route !== null) noteWrite((this.inlet ??= { face: this, writers: null }));
    if (isSame(this, this.current, value)) return;
    assign(this, value, null);
    commit();
  }

  update(fn: (value: T) => T): void {
    expectFunction('update', fn);
    this.next(fn(this.current));
  }

  asReadonly(): Signal<T> {
    // The state has judged already whether a write is a change.
    return derived(() => this.value, { equals: this.equals });
  }
}

keepShape(StateNode);

/**
 * Makes a signal that can be written.
 *
 * @example
 * const count = state(0);
 * count.value++;
 */
export function state<T>(initial: T, options?: SignalOptions<T>): State<T> {
  const node = new StateNode(initial);
  return options === undefined ? node : node.configure('state', options);
}
