/**
 * The frozen copy of one container, and what it was made of.
 *
 * Invariant: the holders of a stale part are stale. So a change marks upwards only as far as it is
 * news, and a refresh looks only at stale parts.
 */
import { put, type Atom } from '../collections/atoms';
import { ctx } from '../engine/core/context';
import type { Signal } from '../signals/signal';
import type { Change, Follower } from './model-node';
import { toIndex } from './plain';
import { findNode } from './registry';

/** All that a refresh changes, so that a failed transaction can put it back as one. */
export interface Built {
  readonly copy: object;
  /** The items of a simple array, or else keys and values in turn. A container is its `Part`. */
  readonly contents: readonly unknown[];
  /** The numbers of the refreshes that made `copy`, and that last found it right. */
  readonly madeIn: number;
  readonly checkedIn: number;
}

const ofWrappers = new WeakMap<object, Part>();

export class Part implements Follower {
  built: Built | null = null;
  stale = true;
  /** Whether the container itself has changed, and not only something inside it. */
  edited = true;
  /** Whether it is an array with no other keys than its indexes. */
  isSimple: boolean;
  /** For a part that has been asked for by itself: its signal, and what wakes that. */
  signal: Signal<object> | null = null;
  atom: Atom<number> | null = null;
  /** Weak, so that a part which has left the model is not kept by one that it shared with it. */
  private readonly holders = new Set<WeakRef<Part>>();
  private lastHolder: WeakRef<Part> | null = null;
  private sweepAt = 8;
  private ref: WeakRef<Part> | null = null;

  private constructor(readonly container: object) {
    this.isSimple = Array.isArray(container) && Reflect.ownKeys(container).at(-1) === 'length';
  }

  static of(container: object): Part {
    const node = findNode(container);
    let part = node
      ? node.followers?.find((each) => each instanceof Part)
      : ofWrappers.get(container);
    if (part !== undefined) return part;
    part = new Part(container);
    if (node) node.follow(part);
    else ofWrappers.set(container, part);
    return part;
  }

  /** A former holder stays listed. It is marked for nothing, and finds its copy still right. */
  heldBy(holder: Part): void {
    const ref = (holder.ref ??= new WeakRef(holder));
    if (ref === this.lastHolder) return;
    this.lastHolder = ref;
    if (this.holders.add(ref).size < this.sweepAt) return;
    for (const each of this.holders) if (each.deref() === undefined) this.holders.delete(each);
    this.sweepAt = 8 + 2 * this.holders.size;
  }

  after({ op, key }: Change, undoing: boolean): void {
    this.edited = true;
    if (this.isSimple && op === 'add' && toIndex(key) < 0) this.isSimple = false;
    // The transaction has put the marks and the copies back already.
    if (undoing) return;
    const marked: Part[] = [this];
    for (const part of marked) {
      if (part.stale) continue;
      part.stale = true;
      ctx.undo?.push(() => (part.stale = false));
      if (part.atom !== null) put(part.atom, ctx.clock);
      for (const ref of part.holders) {
        const holder = ref.deref();
        if (holder !== undefined) marked.push(holder);
      }
    }
  }

  settle(built: Built): void {
    const before = this.built;
    ctx.undo?.push(() => Object.assign(this, { built: before, stale: true, edited: true }));
    this.built = built;
    this.stale = this.edited = false;
  }
}
