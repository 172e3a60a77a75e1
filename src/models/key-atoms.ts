import { put } from '../collections/atoms';
import { ctx } from '../engine/context';
import { StateNode } from '../signals/state';

/** What an atom holds for a key that the object does not have. */
export const ABSENT: unique symbol = Symbol();

const SMALL = 64;

/** An atom for each key that a reader has asked about. */
export class KeyAtoms {
  private readonly atoms = new Map<PropertyKey, StateNode<unknown>>();
  private limit = SMALL;

  /** @param stateOf What the atom of a key should hold now. */
  constructor(private readonly stateOf: (key: PropertyKey) => unknown) {}

  track(key: PropertyKey): void {
    const known = this.atoms.get(key);
    if (known !== undefined) return void known.value;
    const atom = new StateNode(this.stateOf(key));
    this.atoms.set(key, atom);
    atom.value;
    // An unwatched reader would lose the atoms that it has only just made.
    if (atom.subs !== null) this.prune();
  }

  set(key: PropertyKey, state: unknown): void {
    const atom = this.atoms.get(key);
    if (atom === undefined) return;
    put(atom, state);
    if (state === ABSENT) this.prune();
  }

  /** Updates an array's atoms from index `start` up to `end`, by the shorter way. */
  syncRange(start: number, end: number): void {
    const { atoms, stateOf } = this;
    if (end - start > atoms.size) return atoms.forEach((atom, key) => put(atom, stateOf(key)));
    for (let index = start; index < end; index++) {
      const atom = atoms.get(String(index));
      if (atom !== undefined) put(atom, stateOf(index));
    }
  }

  /** Drops unwatched atoms of absent keys, or keys that come and go would pile them up. */
  private prune(): void {
    const { atoms } = this;
    if (atoms.size <= this.limit || ctx.undo !== null) return;
    for (const [key, atom] of atoms) {
      if (atom.subs !== null || atom.current !== ABSENT) continue;
      atoms.delete(key);
      // An unwatched derivation may still hold it, and has to ask again.
      put(atom, null);
    }
    this.limit = Math.max(SMALL, 2 * atoms.size);
  }
}
