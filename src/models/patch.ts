/** The format of a patch. Saved patches must go on applying, so it can only ever be added to. */

export type Path = readonly PropertyKey[];

/** The change put the object that was at `from` before it, and no copy, at `path`. */
export interface Reference {
  readonly path: Path;
  readonly from: Path;
}

/**
 * One change to a model. Its values are plain copies, as of that change. A splice's path leads to
 * the array, and its values are the items that were removed and inserted at `index`.
 *
 * @example
 * const describe = ({ op, path }: Patch) => `${op} ${path.join('.')}`;
 */
export type Patch = { readonly path: Path; readonly references?: readonly Reference[] } & (
  | {
      readonly op: 'add' | 'replace' | 'delete';
      readonly oldValue: unknown;
      readonly value: unknown;
      /** The key that a Map gains or loses, if the path gives it by its position. */
      readonly key?: unknown;
      /** Where an added key goes among the others, unless that is last. */
      readonly position?: number;
    }
  | {
      readonly op: 'splice';
      readonly index: number;
      readonly oldValue: readonly unknown[];
      readonly value: readonly unknown[];
    }
);

/** The fields of a patch that hold copies. */
export interface Values {
  oldValue: unknown;
  value: unknown;
  key?: unknown;
}

/** For a patch whose values are copied on demand, only as much of them as applying it takes. */
export const leanValues = new WeakMap<object, () => Values>();

const POSITION = /^\[\[(key )?(0|[1-9]\d*)\]\]$/;

/** Whether a key of a Map, or a member of a Set, can be its own step in a path, in JSON too. */
export function isOwnStep(key: unknown): key is string | number {
  return typeof key === 'string' ? !POSITION.test(key) : Number.isFinite(key);
}

/** The step to the value of the entry at `position`, or to its key. */
export function positionStep(position: number, toKey: boolean): string {
  return `[[${toKey ? 'key ' : ''}${position}]]`;
}

export function parsePosition(step: PropertyKey): { position: number; toKey: boolean } | null {
  const match = typeof step === 'string' ? POSITION.exec(step) : null;
  return match && { position: Number(match[2]), toKey: match[1] !== undefined };
}
