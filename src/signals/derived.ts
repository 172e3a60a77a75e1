import { ctx } from '../engine/core/context';
import { Flag, keepShape, type Derivation, type Link } from '../engine/core/nodes';
import { track } from '../engine/signals/graph';
import { refresh } from '../engine/signals/refresh';
import { commit } from '../engine/core/turn';
import { expectFunction } from '../support/arguments';
import type { Signal, SignalOptions } from './signal';
import { refuseWrite, SignalNode } from './signal-node';

export class DerivedNode<T> extends SignalNode<T> implements Derivation<T> {
  deps: Link | null = null;
  lastDep: Link | null = null;
  runId = 0;
  checkedAt = 0;

  constructor(readonly fn: () => T) {
    super(Flag.Derived | Flag.Dirty | Flag.Unwatched, 0, undefined as T);
  }

  compute(): T {
    return this.fn();
  }

  get value(): T {
    const { reader } = ctx;
    // Tracking comes first: a watched reader makes this watched, and its run then links directly.
    const link = reader === null || reader === this ? null : track(this, reader);
    const unsure = this.flags & Flag.Unsure;
    if (unsure && (unsure !== Flag.Unwatched || this.checkedAt !== ctx.clock)) {
      refresh(this);
      if (reader === null) commit();
    }
    if (link !== null) link.version = this.version;
    if (this.flags & Flag.Failed) throw this.current;
    return this.current;
  }

  set value(_: T) {
    refuseWrite(this);
  }
}

keepShape(DerivedNode);

/**
 * Makes a signal whose value is computed from the signals that `fn` reads. It runs only when it is
 * read or watched, and only if one of them has changed.
 *
 * Nothing owns what `fn` makes, since it runs for whoever reads first.
 *
 * A chain may be of any practical length. If its first read meets the end of the call stack, the
 * runs on the stack are abandoned and made again from the far end, so `fn` may start twice. That
 * needs tracked reads: a chain of thousands of `peek()`s overflows. An overflow is thrown, but not
 * kept for later turns.
 *
 * @example
 * const total = derived(() => price.value * quantity.value);
 */
export function derived<T>(fn: () => T, options?: SignalOptions<T>): Signal<T> {
  expectFunction('derived', fn);
  const node = new DerivedNode(fn);
  return options === undefined ? node : node.configure('derived', options);
}
