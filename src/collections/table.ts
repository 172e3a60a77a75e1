import { ctx } from '../engine/core/context';
import { commit } from '../engine/core/turn';
import type { Stream } from '../support/pipe';
import { Atom, beginWrite, put } from './atoms';
import { ChangeLog } from './change-log';
import { LET_GO, type Collection } from './collection';
import { OrderedMap, type Entry } from './ordered-map';
import { Slots } from './slots';

/** Words a change for `deltas`. `previous` is the value that was replaced, if `type` is 'update'. */
export type Describe<K, V, D> = (
  type: 'add' | 'update' | 'delete',
  key: K,
  value: V,
  previous?: V,
) => D;

/** What `StateMap` and `StateSet` share: tracked entries. Each atom is made for its first reader. */
export class Table<K, V, D> {
  private readonly data = new OrderedMap<K, V>();
  private values: Slots<K, V | undefined> | null = null;
  private presence: Slots<K, boolean> | null = null;
  private count: Atom<number> | null = null;
  /** Stamps for the contents and for the keys alone, and the atoms that show them. */
  private stamp = 0;
  private keysStamp = 0;
  private revision: Atom<number> | null = null;
  private keysRevision: Atom<number> | null = null;
  private stamps = 0;
  private log: ChangeLog<D> | null = null;

  constructor(
    readonly whole: Collection<unknown>,
    private readonly describe: Describe<K, V, D>,
  ) {}

  /** The atoms that have been made. */
  atoms(): Atom<unknown>[] {
    const { values, presence, count, revision, keysRevision } = this;
    const atoms = [revision, keysRevision, count, values?.atoms(), presence?.atoms()];
    return atoms.flatMap((some) => (some ?? []) as Atom<unknown>[]);
  }

  get deltas(): Stream<readonly D[]> {
    return (this.log ??= new ChangeLog((this.revision ??= new Atom(this.stamp, this.whole))))
      .stream;
  }

  get size(): number {
    const { size } = this.data.entries;
    return ctx.reader === null ? size : (this.count ??= new Atom(size, this.whole)).value;
  }

  get(key: K): V | undefined {
    if (ctx.reader === null) return this.data.entries.get(key)?.value;
    return (this.values ??= this.slotsOf((entry) => entry?.value)).read(key);
  }

  has(key: K): boolean {
    if (ctx.reader === null) return this.data.entries.has(key);
    return (this.presence ??= this.slotsOf((entry) => entry !== undefined)).read(key);
  }

  /** Iterates, and tracks the keys but not their values. */
  keys(): IterableIterator<K> {
    if (ctx.reader !== null)
      void (this.keysRevision ??= new Atom(this.keysStamp, this.whole)).value;
    return this.data.walk((entry) => entry.key);
  }

  /** Iterates, and tracks everything. */
  walk<R>(pick: (entry: Entry<K, V>) => R): IterableIterator<R> {
    if (ctx.reader !== null) void (this.revision ??= new Atom(this.stamp, this.whole)).value;
    return this.data.walk(pick);
  }

  /** For a constructor: this is no write, so no transaction takes it back. */
  seed(key: K, value: V): void {
    const { undo } = ctx;
    ctx.undo = null;
    const entry = this.data.entries.get(key);
    if (entry === undefined) this.data.add(key, value);
    else entry.value = value;
    ctx.undo = undo;
  }

  set(key: K, value: V): void {
    const entry = this.data.entries.get(key);
    const previous = entry?.value;
    if (entry !== undefined && Object.is(previous, value)) return;
    beginWrite();
    this.stampChange(key, entry === undefined);
    if (entry === undefined) this.data.add(key, value);
    else this.data.update(entry, value);
    if (typeof previous === 'object') this.whole[LET_GO]();
    if (this.log?.active)
      this.record(entry ? 'update' : 'add', this.data.entries.get(key)!, previous);
    this.publish(key, value, true, entry === undefined);
    commit();
  }

  delete(key: K): boolean {
    const entry = this.data.entries.get(key);
    if (entry === undefined) return false;
    beginWrite();
    this.remove(entry);
    commit();
    return true;
  }

  clear(): void {
    beginWrite();
    for (const entry of this.data.walk((entry) => entry)) this.remove(entry);
    commit();
  }

  private remove(entry: Entry<K, V>): void {
    this.stampChange(entry.key, true);
    this.data.remove(entry);
    this.whole[LET_GO]();
    if (this.log?.active) this.record('delete', entry);
    this.publish(entry.key, undefined, false, true);
  }

  private record(type: 'add' | 'update' | 'delete', entry: Entry<K, V>, previous?: V): void {
    this.log!.record(Object.freeze(this.describe(type, entry.key, entry.value, previous)));
  }

  /** Call it before the data changes. */
  private stampChange(key: K, ofKeys: boolean): void {
    ctx.undo?.push(this.restorer(key, ofKeys));
    this.stamp = ++this.stamps;
    if (ofKeys) this.keysStamp = this.stamp;
  }

  /** The engine restores the atoms that exist now. This is for those that are made later. */
  private restorer(key: K, ofKeys: boolean): () => void {
    const { stamp, keysStamp } = this;
    return () => {
      Object.assign(this, { stamp, keysStamp });
      const entry = this.data.entries.get(key);
      this.publish(key, entry?.value, entry !== undefined, ofKeys);
    };
  }

  private publish(key: K, value: V | undefined, present: boolean, ofKeys: boolean): void {
    if (this.revision !== null) put(this.revision, this.stamp);
    this.values?.update(key, value, present);
    if (!ofKeys) return;
    this.presence?.update(key, present, present);
    if (this.count !== null) put(this.count, this.data.entries.size);
    if (this.keysRevision !== null) put(this.keysRevision, this.keysStamp);
  }

  private slotsOf<R>(pick: (entry: Entry<K, V> | undefined) => R): Slots<K, R> {
    const { entries } = this.data;
    return new Slots(
      this.whole,
      (key) => pick(entries.get(key)),
      (key) => entries.has(key),
    );
  }
}
