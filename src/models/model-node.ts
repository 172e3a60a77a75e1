/**
 * One object or array of a model. The data stays in the user's own object; atoms only announce its
 * changes, and are made when a reader first asks.
 */
import { Atom, beginWrite, put } from '../collections/atoms';
import { Slots } from '../collections/slots';
import { ctx } from '../engine/core/context';
import { commit } from '../engine/core/turn';
import { addKey, keyRestorer, replaceRange, type Data } from './plain';
import { findNode, register } from './registry';

/** A change to one node. For a splice, `key` is the index and the values are arrays of items. */
export interface Change {
  readonly op: 'add' | 'replace' | 'delete' | 'splice';
  readonly key: PropertyKey;
  readonly oldValue: unknown;
  readonly value: unknown;
}

/** Follows the changes of a node. */
export interface Follower {
  /** The change is about to be made. It is not called for one that undoes another. */
  before(change: Change): void;
  after(change: Change): void;
}

/** The object behind a proxy. Any other value is returned as it is. */
export function unwrap(value: unknown): unknown {
  return findNode(value)?.raw ?? value;
}

/** The state of a key that the object does not have. */
const ABSENT = Symbol();

type KeyAtoms = Slots<PropertyKey, unknown>;

const OPPOSITE = { add: 'delete', delete: 'add', replace: 'replace', splice: 'splice' } as const;

/** An atom that changes, whatever it held before. */
function touch(atom: Atom<number> | null): void {
  if (atom !== null) put(atom, -ctx.clock);
}

function newTouchable(whole: ModelNode): Atom<number> {
  const atom = new Atom(0, whole);
  // It has no earlier value to go back to.
  ctx.undo?.push(() => touch(atom));
  return atom;
}

function sameHoles(a: unknown[], b: unknown[]): boolean {
  return a.length === b.length && a.every((_, i) => i in b) && b.every((_, i) => i in a);
}

export class ModelNode {
  readonly proxy: Data;
  followers: Follower[] | null = null;
  private values: KeyAtoms | null = null;
  private presence: KeyAtoms | null = null;
  /** Changes with the list of keys. */
  private keys: Atom<number> | null = null;
  /** Changes with any key or value. */
  private contents: Atom<number> | null = null;

  /** A subclass has the traps: a node is the handler of its own proxy. */
  constructor(readonly raw: Data) {
    this.proxy = new Proxy(raw, this as ProxyHandler<Data>);
    register(this);
  }

  /** The atoms that have been made. */
  atoms(): Atom<unknown>[] {
    const atoms = [this.contents, this.keys, this.values?.atoms(), this.presence?.atoms()];
    return atoms.flatMap((some) => (some ?? []) as Atom<unknown>[]);
  }

  trackValue(key: PropertyKey): void {
    if (ctx.reader !== null) (this.values ?? this.makeValues()).read(key);
  }

  trackPresence(key: PropertyKey): void {
    // Listing the keys asks about each one, and the list's atom covers them all.
    if (ctx.reader === null || this.keys?.readIn === ctx.reader.runId) return;
    (this.presence ?? this.makePresence()).read(key);
  }

  trackKeys(): void {
    if (ctx.reader !== null) (this.keys ??= newTouchable(this)).value;
  }

  trackContents(): void {
    if (ctx.reader !== null) (this.contents ??= newTouchable(this)).value;
  }

  private makeValues(): KeyAtoms {
    return (this.values = new Slots(
      this,
      (key) => this.stateOf(key),
      (key) => Object.hasOwn(this.raw, key),
    ));
  }

  private makePresence(): KeyAtoms {
    const has = (key: PropertyKey): boolean => Object.hasOwn(this.raw, key);
    return (this.presence = new Slots<PropertyKey, unknown>(this, has, has));
  }

  /** What the object holds under `key`. An accessor is not run: its getter stands for it. */
  stateOf(key: PropertyKey): unknown {
    const descriptor = Object.getOwnPropertyDescriptor(this.raw, key);
    return descriptor === undefined ? ABSENT : (descriptor.get ?? unwrap(descriptor.value));
  }

  /** The commonest change, with a shortcut for when there is nobody to tell and nothing to undo. */
  replace(key: PropertyKey, oldValue: unknown, value: unknown): void {
    const unobserved = this.values === null && this.contents === null && this.followers === null;
    if (unobserved && ctx.undo === null) this.raw[key] = value;
    else this.write({ op: 'replace', key, oldValue, value });
  }

  /** Makes a change, as one turn. */
  write(change: Change): void {
    const { followers } = this;
    beginWrite();
    if (followers !== null) for (const follower of followers) follower.before(change);
    // This step comes before those of the atoms, so it runs after them. It is left with the atoms
    // that were made since.
    ctx.undo?.push(this.undoer(change));
    this.edit(change);
    commit();
  }

  private undoer({ op, key, oldValue, value }: Change): () => void {
    const { raw } = this;
    const restoreKey = op === 'delete' ? keyRestorer(raw, key) : null;
    const length = Array.isArray(raw) ? raw.length : -1;
    return () => {
      const opposite = { op: OPPOSITE[op], key, oldValue: value, value: oldValue };
      if (restoreKey !== null) {
        restoreKey();
        return this.announce(opposite);
      }
      // An index past the end has made the array longer.
      if (op === 'add' && length >= 0) raw.length = length;
      this.edit(opposite);
    };
  }

  private edit(change: Change): void {
    const { raw } = this;
    const { op, key, value } = change;
    if (op === 'replace') raw[key] = value;
    else if (op === 'add') addKey(raw, key, value);
    else if (op === 'delete') delete raw[key];
    else {
      const count = (change.oldValue as unknown[]).length;
      replaceRange(raw as unknown as unknown[], key as number, count, value as unknown[]);
    }
    this.announce(change);
  }

  private announce(change: Change): void {
    const { raw, values, followers } = this;
    const { op, key } = change;
    if (op === 'replace') {
      values?.update(key, change.value, true);
    } else {
      if (op === 'splice') {
        this.announceSplice(change);
      } else {
        this.announceKey(key);
        touch(this.keys);
      }
      if (Array.isArray(raw)) values?.update('length', raw.length, true);
    }
    touch(this.contents);
    if (followers !== null) for (const follower of followers) follower.after(change);
  }

  private announceKey(key: PropertyKey): void {
    const present = Object.hasOwn(this.raw, key);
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

  private announceSplice({ key, oldValue, value }: Change): void {
    const removed = oldValue as unknown[];
    const added = value as unknown[];
    const start = key as number;
    const growth = added.length - removed.length;
    const end =
      growth === 0 ? start + added.length : (this.raw.length as number) - Math.min(growth, 0);
    this.announceRange(start, end);
    if (this.keys !== null && !sameHoles(removed, added)) touch(this.keys);
  }
}
