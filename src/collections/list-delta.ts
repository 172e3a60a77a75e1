import { filter, map, type Observable } from 'rxjs';
import { asStream } from '../support/async-iterator';
import type { Stream } from '../support/pipe';
import { isSameItems } from './collection';

/**
 * One change to a list: at `index`, `removed` made way for `added`.
 *
 * @example
 * for (const { index, removed, added } of deltas) copy.splice(index, removed.length, ...added);
 */
export interface ListDelta<T> {
  readonly index: number;
  readonly removed: readonly T[];
  readonly added: readonly T[];
}

/** A view replaces an item in two steps. This makes them one delta, or none if nothing differs. */
export function tidy<T>(
  stream: Observable<readonly ListDelta<T>[]>,
): Stream<readonly ListDelta<T>[]> {
  const tidied: Observable<readonly ListDelta<T>[]> = stream.pipe(
    map(joinReplacements),
    filter((deltas) => deltas.length !== 0),
  );
  return asStream(tidied);
}

function joinReplacements<T>(deltas: readonly ListDelta<T>[]): ListDelta<T>[] {
  const joined: ListDelta<T>[] = [];
  for (const delta of deltas) {
    const last = joined.at(-1);
    if (last?.index === delta.index && last.added.length === 0 && delta.removed.length === 0) {
      joined.pop();
      if (!isSameItems(last.removed, delta.added))
        joined.push(Object.freeze({ ...last, added: delta.added }));
    } else {
      joined.push(delta);
    }
  }
  return joined;
}
