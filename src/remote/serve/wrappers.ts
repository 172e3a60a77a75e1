/**
 * Patches do not follow a part of a model through a *wrapper*, a frozen or sealed container. Its copy
 * in a twin would never change, so a model that has one is refused.
 */
import { Subscription } from 'rxjs';
import { currentOwner } from '../../engine/core/owner';
import type { Change, ModelNode } from '../../models/model-node';
import { Paths } from '../../models/paths';
import { isObject } from '../../models/plain';
import { nodeOf } from '../../models/proxies';
import { Containers } from '../../models/wrappers';
import { Unsendable } from '../wire/errors';

/** @param known The nodes that need no look. */
function leadsToWrapper(values: unknown[], known?: Paths): boolean {
  const containers = new Containers();
  const met = new Set(values.filter(isObject));
  for (const value of met) {
    const node = nodeOf(value);
    if (node === undefined && containers.find(value, null) !== undefined) return true;
    if (node === undefined || known?.has(node)) continue;
    const { raw, access } = node;
    for (const key of access.keys(raw)) {
      for (const part of [key, access.get(raw, key)]) if (isObject(part)) met.add(part);
    }
  }
  return false;
}

export function expectNoWrapper(root: ModelNode): void {
  if (!leadsToWrapper([root.raw])) return;
  throw new Unsendable(
    'a part of a model inside a frozen or sealed object',
    'Store a copy that is neither, such as [...items].',
  );
}

/** Counts the changes that bring a wrapper into a model, for all who expose it. */
class Lookout {
  arrivals = 0;
  users = 0;
  readonly paths: Paths;

  constructor(root: ModelNode) {
    this.paths = new Paths(root, this);
  }

  before(_: ModelNode, { op, key, value }: Change): void {
    if (!isObject(value) && !isObject(key)) return;
    const values = op === 'splice' ? Object.values(value as unknown[]) : [key, value];
    if (leadsToWrapper(values, this.paths)) this.arrivals++;
  }

  left(): void {}
}

const lookouts = new WeakMap<ModelNode, Lookout>();

/** Returns a check that throws if a wrapper has come since its last call. It ends with its scope. */
export function lookOutForWrappers(root: ModelNode): () => void {
  const lookout = lookouts.get(root) ?? new Lookout(root);
  lookouts.set(root, lookout);
  lookout.users++;
  const leave = (): void => {
    if (--lookout.users !== 0) return;
    lookout.paths.close();
    lookouts.delete(root);
  };
  currentOwner()?.adopt(new Subscription(leave));
  let checked = lookout.arrivals;
  return () => {
    if (checked === lookout.arrivals) return;
    checked = lookout.arrivals;
    expectNoWrapper(root);
  };
}
