/**
 * One container of a model. The data stays in the user's own object; atoms only announce its
 * changes, and are made when a reader first asks.
 */
import { Atom, beginWrite, put } from '../collections/atoms';
import { Slots } from '../collections/slots';
import { ctx } from '../engine/core/context';
import { commit } from '../engine/core/turn';
import { edit, opposite, reversible, type Change } from './change';
import { hasPosition, KeyOrder } from './key-order';
import { PROPERTIES, type Access, type Data } from './plain';
import { findNode, register } from './registry';
import { sameHoles } from './sparse';

export type { Change };

/** Follows the changes of a node. One is `undoing` if a failed transaction makes it. */
export interface Follower {
  before?(change: Change, undoing: boolean): void;
  after?(change: Change, undoing: boolean): void;
}

interface Witness {
  /** Told of every change that is made inside a transaction, to whichever node. */
  see: ((node: ModelNode, change: Change) => void) | null;
  /** Told before an array is replaced with another value. */
  replace?(change: Change): void;
  /** Told of each result of an array's `filter`, `slice` and `map`. */
  copy?(node: ModelNode, copy: unknown[], isMapped: boolean): void;
}

export const witness: Witness = { see: null };

/** The object behind a proxy. Any other value is returned as it is. */
export function unwrap(value: unknown): unknown {
  return findNode(value)?.raw ?? value;
}

/** The state of a key that the object does not have. */
const ABSENT = Symbol();

type KeyAtoms = Slots<unknown, unknown>;

/** An atom that changes, whatever it held before. */
function touch(atom: Atom<number> | null): void {
  if (atom !== null) put(atom, -ctx.clock);
}

// Each use of a proxy looks for its trap among the node's fields first, so those are kept few.
export abstract class ModelNode {
  /** What readers get. For a Map or a Set, that is `raw` itself. */
  readonly proxy: Data;
  abstract readonly access: Access;
  followers: Follower[] | null = null;
  /** Added when the position of a key is first needed. */
  declare order?: KeyOrder;
  private values: KeyAtoms | null = null;
  private presence: KeyAtoms | null = null;
  /** Changes with the list of keys. */
  private keys: Atom<number> | null = null;
  /** Changes with any key or value. */
  private contents: Atom<number> | null = null;

  /** A subclass has the traps: a node is the handler of its own proxy. */
  constructor(
    readonly raw: Data,
    hasProxy: boolean,
  ) {
    this.proxy = hasProxy ? new Proxy(raw, this as ProxyHandler<Data>) : raw;
    register(this);
  }

  follow(follower: Follower): void {
    this.followers = [...(this.followers ?? []), follower];
  }

  unfollow(follower: Follower): void {
    const others = this.followers!.filter((other) => other !== follower);
    this.followers = others.length === 0 ? null : others;
  }

  positions(): KeyOrder {
    return (this.order ??= new KeyOrder(this.raw, this.access));
  }

  /** The atoms that have been made. */
  atoms(): Atom<unknown>[] {
    const atoms = [this.contents, this.keys, this.values?.atoms(), this.presence?.atoms()];
    return atoms.flatMap((some) => (some ?? []) as Atom<unknown>[]);
  }

  trackValue(key: unknown): void {
    if (ctx.reader !== null) (this.values ?? this.makeValues()).read(key);
  }

  trackPresence(key: unknown): void {
    // Listing the keys asks about each one, and the list's atom covers them all.
    if (ctx.reader === null || this.keys?.readIn === ctx.reader.runId) return;
    (this.presence ?? this.makePresence()).read(key);
  }

  trackKeys(): void {
    if (ctx.reader !== null) (this.keys ??= new Atom(0, this)).value;
  }

  trackContents(): void {
    if (ctx.reader !== null) (this.contents ??= new Atom(0, this)).value;
  }

  private makeValues(): KeyAtoms {
    return (this.values = new Slots(
      this,
      (key) => this.stateOf(key),
      (key) => this.access.has(this.raw, key),
    ));
  }

  private makePresence(): KeyAtoms {
    const has = (key: unknown): boolean => this.access.has(this.raw, key);
    return (this.presence = new Slots<unknown, unknown>(this, has, has));
  }

  /** What the container holds under `key`. An accessor is not run: its getter stands for it. */
  stateOf(key: unknown): unknown {
    const { raw, access } = this;
    const value = access.get(raw, key);
    return value === undefined && !access.has(raw, key) ? ABSENT : unwrap(value);
  }

  /** The commonest change, with a shortcut for when there is nobody to tell and nothing to undo. */
  replace(key: PropertyKey, oldValue: unknown, value: unknown): void {
    const unobserved = this.values === null && this.contents === null && this.followers === null;
    if (unobserved && ctx.undo === null && !Array.isArray(oldValue)) this.raw[key] = value;
    else this.write({ op: 'replace', key, oldValue, value });
  }

  /** Makes a change, as one turn. After one with a position, call `settleOrders` in the same batch. */
  write(change: Change): void {
    beginWrite();
    if (change.op === 'replace' && Array.isArray(change.oldValue)) witness.replace?.(change);
    if (this.followers !== null || ctx.undo !== null) {
      this.writeFollowed(change);
    } else {
      this.edit(change);
      this.announce(change, this.keys, this.contents);
    }
    commit();
  }

  private writeFollowed(given: Change): void {
    const { followers, keys, contents } = this;
    const change = this.prepare(given, false);
    this.edit(change);
    if (ctx.undo !== null) {
      witness.see?.(this, change);
      // This step comes before those of the atoms, so it runs after the engine has restored them.
      // It is left with the atoms that were made since.
      ctx.undo.push(() => this.takeBack(change, keys === null, contents === null));
    }
    this.announce(change, keys, contents);
    if (followers !== null) for (const follower of followers) follower.after?.(change, false);
  }

  private takeBack(made: Change, newKeys: boolean, newContents: boolean): void {
    const { followers } = this;
    const change = this.prepare(opposite(this.raw, made), true);
    this.edit(change);
    this.announce(change, newKeys ? this.keys : null, newContents ? this.contents : null);
    if (followers !== null) for (const follower of followers) follower.after?.(change, true);
  }

  /** Notes what it takes to reverse the change, and tells the followers that it is coming. */
  private prepare(given: Change, undoing: boolean): Change {
    let change = reversible(this.raw, this.access, given);
    if (change.op === 'delete' && hasPosition(this.access, change.key)) {
      change = { ...change, position: this.positions().positionOf(change.key) };
    } else if (change.position !== undefined && change.position >= this.positions().size) {
      change = { ...change, position: undefined };
    }
    for (const follower of this.followers ?? []) follower.before?.(change, undoing);
    return change;
  }

  private edit(change: Change): void {
    if (change.op === 'replace' && this.access === PROPERTIES) {
      this.raw[change.key as PropertyKey] = change.value;
    } else {
      edit(this.raw, this.access, this.order ?? null, change);
    }
  }

  private announce(change: Change, keys: Atom<number> | null, contents: Atom<number> | null): void {
    const { raw, values } = this;
    const { op, key } = change;
    if (op === 'replace') {
      values?.update(key, change.value, true);
    } else {
      if (op === 'splice') {
        this.announceSplice(change, keys);
      } else {
        this.announceKey(key);
        touch(keys);
      }
      if (Array.isArray(raw)) values?.update('length', raw.length, true);
    }
    touch(contents);
  }

  private announceKey(key: unknown): void {
    if (this.values === null && this.presence === null) return;
    const present = this.access.has(this.raw, key);
    this.values?.update(key, this.stateOf(key), present);
    this.presence?.update(key, present, present);
  }

  /** Announces the indexes from `start` up to `end`, or all that were read if those are fewer. */
  private announceRange(start: number, end: number): void {
    const { values, presence } = this;
    if (end - start <= (values?.size ?? 0) + (presence?.size ?? 0)) {
      for (let index = start; index < end; index++) this.announceKey(String(index));
    } else {
      for (const key of values?.keys() ?? []) this.announceKey(key);
      for (const key of presence?.keys() ?? []) this.announceKey(key);
    }
  }

  private announceSplice({ key, oldValue, value }: Change, keys: Atom<number> | null): void {
    const removed = oldValue as unknown[];
    const added = value as unknown[];
    const start = key as number;
    const growth = added.length - removed.length;
    const end =
      growth === 0 ? start + added.length : (this.raw.length as number) - Math.min(growth, 0);
    this.announceRange(start, end);
    if (keys !== null && !sameHoles(removed, added)) touch(keys);
  }
}
