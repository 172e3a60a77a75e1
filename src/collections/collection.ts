import type { Subscriber } from 'rxjs';
import { Flag, type Derivation } from '../engine/core/nodes';
import { atTurnEnd } from '../engine/core/turn';
import { Signal } from '../signals/signal';
import { reject } from '../support/arguments';
import type { Pipe } from '../support/pipe';
import { inner, wholes } from './atoms';

/** A symbol, so that no member of a user's subclass can collide with it. */
export const SOURCES = Symbol();
export const LET_GO = Symbol();

const INSPECT = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

/** An iterable. The second form is a collection's, from which `Iterable` alone infers no `T`. */
export type Items<T> =
  Iterable<T> | { [Symbol.iterator](): Iterator<T>; [Symbol.iterator](unused: never): unknown };

/** A signal of a snapshot, which is built only when it is read. */
export abstract class Collection<S> extends Signal<S> {
  #snapshot: (Signal<S> & Omit<Derivation<S>, 'equals'>) | null = null;
  #lettingGo = false;
  declare pipe: Pipe<this, S>;

  /** A read-only copy of the contents. It stays the same object until they change. */
  get value(): S {
    return this.#signal().value;
  }

  /** @internal */
  set value(_: never) {
    throw new TypeError("A collection's value is a read-only snapshot. Use its methods to write.");
  }

  peek(): S {
    return this.#signal().peek();
  }

  /** What Node's console prints. @internal */
  [INSPECT](
    depth: number | null,
    options: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    const { name } = this.constructor;
    try {
      return `${name} ${inspect(this.peek(), { ...options, depth }).replace(/^(Map|Set)\(\d+\) /, '')}`;
    } catch (error) {
      return `${name} <failed: ${String(error)}>`;
    }
  }

  /** The nodes through which its readers hear of a change. @internal */
  abstract [SOURCES](): object[];

  /** Something has been removed, which a snapshot that nobody watches must not keep. @internal */
  [LET_GO](): void {
    const node = this.#snapshot;
    if (node === null || node.subs !== null || node.version === 0 || this.#lettingGo) return;
    this.#lettingGo = true;
    // By then it may have been read again, or a transaction may have failed.
    atTurnEnd(() => {
      this.#lettingGo = false;
      const { deps } = node;
      if (node.subs !== null || deps?.version === deps?.dep.version) return;
      node.current = undefined as S;
      node.version = 0;
      node.flags |= Flag.Dirty;
    });
  }

  /** Tracks the whole contents, and copies them. @internal */
  protected abstract copy(): S;

  /** @internal */
  protected _subscribe(subscriber: Subscriber<S>): void {
    this.#signal().subscribe(subscriber);
  }

  #signal(): Signal<S> {
    if (this.#snapshot === null) {
      const equals = isSameContents as (a: S, b: S) => boolean;
      this.#snapshot = inner(() => this.copy()).configure('', { equals });
      wholes.set(this.#snapshot, this);
    }
    return this.#snapshot;
  }
}

export function isSameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, i) => Object.is(item, b[i]));
}

function isSameContents(a: unknown[] | Set<unknown>, b: unknown[] | Set<unknown>): boolean {
  if (Array.isArray(a)) return isSameItems(a, b as unknown[]);
  return (
    a.size === (b as Set<unknown>).size &&
    isSameItems([...a.keys()], [...b.keys()]) &&
    isSameItems([...a.values()], [...b.values()])
  );
}

function refuseChange(): never {
  throw new TypeError('A snapshot is read-only. Write to its collection or model instead.');
}

/** `Object.freeze` for a Map or a Set, whose methods it would not stop. */
export function seal<S extends object>(snapshot: S, insert: 'set' | 'add'): S {
  for (const method of [insert, 'delete', 'clear']) {
    Object.defineProperty(snapshot, method, { value: refuseChange });
  }
  return snapshot;
}

export function expectIterable(caller: string, value: unknown, of: string): void {
  if (typeof (value as Iterable<unknown> | null)?.[Symbol.iterator] !== 'function') {
    reject(caller, `an iterable of ${of}`, value);
  }
}
