/** Atoms are states that stand for a part of a collection. One write may change several. */
import type { Cause } from '../engine/core/cause';
import { ctx } from '../engine/core/context';
import { noteWrite } from '../engine/core/habits';
import { assign } from '../engine/signals/write';
import { DerivedNode } from '../signals/derived';
import { StateNode } from '../signals/state';

export class Atom<T> extends StateNode<T> {
  /** @param whole What users know it as a part of: a collection, or an object of a model. */
  constructor(
    initial: T,
    public whole: object,
  ) {
    super(initial);
  }

  /** It is a method so that a trace can wrap it. */
  change(value: T, cause: Cause | null): void {
    assign(this, value, cause);
  }
}

/** A bit of `flags` that the engine leaves alone. */
export const INNER = 1 << 20;

/** For a node that users never see, the one that traces and diagrams show in its place. */
export const wholes = new WeakMap<object, object>();

/** A derivation that is a collection's own business. Traces and diagrams look through it. */
export function inner<T>(fn: () => T): DerivedNode<T> {
  const node = new DerivedNode(fn);
  node.flags |= INNER;
  return node;
}

/** Starts a write. The atoms that it changes share one cause, so that joins see a single write. */
export function beginWrite(): void {
  ctx.marking = null;
}

/** Changes an atom and runs nothing. The caller then commits. */
export function put<T>(atom: Atom<T>, value: T, cause: Cause | null = ctx.marking): void {
  if (ctx.route !== null) noteWrite((atom.inlet ??= { face: atom, writers: null }));
  if (!Object.is(atom.current, value)) atom.change(value, cause);
}
