import { Observable } from 'rxjs';
import { ChangeLog } from '../collections/change-log';
import { asStream } from '../support/async-iterator';
import type { Stream } from '../support/pipe';
import { expectModel } from './model';
import type { Change, ModelNode } from './model-node';
import { Paths, slotsIn, slotsOf, stepOf, type Path } from './paths';
import { copyOf } from './snapshot';

/** The change put the object that was at `from` before it, and no copy, at `path`. */
interface Reference {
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
    }
  | {
      readonly op: 'splice';
      readonly index: number;
      readonly oldValue: readonly unknown[];
      readonly value: readonly unknown[];
    }
);

/** A path that shares its beginning with others. */
interface Trail {
  readonly key: PropertyKey;
  readonly before: Trail | null;
}

/** Finds the objects in a change's new value that the model has already. */
function referencesIn(paths: Paths, base: Path, change: Change): Reference[] {
  const references: Reference[] = [];
  const fresh = new Map<ModelNode, Trail>();
  const meet = (node: ModelNode, trail: Trail): void => {
    if (paths.has(node)) {
      const keys: PropertyKey[] = [];
      for (let step: Trail | null = trail; step !== null; step = step.before) keys.push(step.key);
      references.push({ path: base.concat(keys.reverse()), from: paths.to(node) });
    } else if (!fresh.has(node)) {
      fresh.set(node, trail);
    }
  };
  for (const [key, node] of slotsIn(change, change.value)) meet(node, { key, before: null });
  for (const [holder, before] of fresh) {
    for (const [key, node] of slotsOf(holder)) meet(node, { key, before });
  }
  return references;
}

function toPatch(paths: Paths, node: ModelNode, change: Change): Patch {
  const { op } = change;
  const key = stepOf(node, change.key);
  const base = paths.to(node);
  const references = referencesIn(paths, base, { ...change, key });
  return {
    op,
    ...(op === 'splice' ? { path: base, index: key } : { path: [...base, key] }),
    oldValue: copyOf(change.oldValue),
    value: copyOf(change.value),
    ...(references.length !== 0 && { references }),
  } as Patch;
}

/** Follows the paths under `root` from the first subscriber to the last. */
function follow(root: ModelNode): Observable<readonly Patch[]> {
  const log = new ChangeLog<Patch>();
  let paths: Paths;
  let subscribers = 0;
  return new Observable((subscriber) => {
    if (subscribers++ === 0) {
      paths = new Paths(root, (node, change) => log.record(toPatch(paths, node, change)));
    }
    subscriber.add(() => {
      if (--subscribers === 0) paths.close();
    });
    log.stream.subscribe(subscriber);
  });
}

const streams = new WeakMap<ModelNode, Stream<readonly Patch[]>>();

/**
 * Streams the changes in a model, or in a part of one: one array for each write or batch.
 *
 * @example
 * patches(settings).subscribe((changes) => save(snapshot(settings), changes));
 */
export function patches(model: object): Stream<readonly Patch[]> {
  const root = expectModel('patches', model);
  if (!streams.has(root)) streams.set(root, asStream(follow(root)));
  return streams.get(root)!;
}
