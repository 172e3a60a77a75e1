import { atTurnEnd } from '../engine/core/turn';
import { assign } from '../engine/signals/write';
import type { DerivedNode } from '../signals/derived';
import { Atom, inner, put } from './atoms';

interface Slot<V> {
  readonly atom: Atom<V>;
  /** What readers read while the key is absent. */
  guard: DerivedNode<V> | null;
  present: boolean;
}

const MIN_DEBT = 32;

function isWeak(key: unknown): key is object {
  return typeof key === 'object' ? key !== null : typeof key === 'function';
}

/**
 * One atom for each key that a reader has asked about.
 *
 * The atoms of absent keys are swept once nobody watches them. An unwatched derivation may still
 * hold one, so a swept atom counts as changed. A guard stands between the two: it fetches a new
 * atom, finds the same value, and so spares the derivation a run.
 *
 * An absent key that is an object cannot wait for a sweep, which may never come: it is held weakly.
 */
export class Slots<K, V> {
  private readonly slots = new Map<K, Slot<V>>();
  private readonly absent = new Set<K>();
  private absentObjects: WeakMap<object, Slot<V>> | null = null;
  /** Work done since the last sweep, which pays for the next. */
  private debt = 0;

  constructor(
    private readonly whole: object,
    private readonly peek: (key: K) => V,
    private readonly has: (key: K) => boolean,
  ) {}

  get size(): number {
    return this.slots.size;
  }

  keys(): Iterable<K> {
    return this.slots.keys();
  }

  atoms(): Atom<V>[] {
    return [...this.slots.values()].map(({ atom }) => atom);
  }

  /** A tracked read. */
  read(key: K): V {
    const slot = this.find(key) ?? this.open(key);
    return (slot.present ? slot.atom : (slot.guard ??= this.guard(key))).value;
  }

  /** Call it after a write that may have changed `key`, and after taking one back. */
  update(key: K, value: V, present: boolean): void {
    if (this.absent.size !== 0) this.charge();
    const slot = this.find(key);
    if (slot === undefined) return;
    if (present !== slot.present) {
      slot.present = present;
      if (present) this.occupy(key, slot);
      else this.vacate(key, slot);
    }
    put(slot.atom, value);
  }

  private find(key: K): Slot<V> | undefined {
    return this.slots.get(key) ?? this.absentObjects?.get(key as object);
  }

  private guard(key: K): DerivedNode<V> {
    return inner(() => (this.find(key) ?? this.open(key)).atom.value);
  }

  private open(key: K): Slot<V> {
    const slot = {
      atom: new Atom(this.peek(key), this.whole),
      guard: null,
      present: this.has(key),
    };
    this.slots.set(key, slot);
    if (!slot.present) this.vacate(key, slot);
    return slot;
  }

  private occupy(key: K, slot: Slot<V>): void {
    if (this.absentObjects?.delete(key as object)) this.slots.set(key, slot);
    else this.absent.delete(key);
  }

  private vacate(key: K, slot: Slot<V>): void {
    if (isWeak(key)) {
      this.slots.delete(key);
      (this.absentObjects ??= new WeakMap()).set(key, slot);
    } else {
      this.absent.add(key);
      this.charge();
    }
  }

  private charge(): void {
    if (++this.debt < MIN_DEBT + this.absent.size / 2) return;
    this.debt = -Infinity;
    // Then no reader is running, and no transaction is open.
    atTurnEnd(() => this.sweep());
  }

  private sweep(): void {
    this.debt = 0;
    for (const key of this.absent) {
      const { atom } = this.slots.get(key)!;
      if (atom.subs !== null) continue;
      this.slots.delete(key);
      this.absent.delete(key);
      assign(atom, undefined, null);
    }
  }
}
