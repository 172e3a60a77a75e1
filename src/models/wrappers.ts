/**
 * A model holds a frozen or sealed container by reference, and so does a copy of the model. But a
 * *wrapper*, one that leads to a part of a model, has to be copied, or the copy would stay live.
 */
import { accessOf, ENTRIES, isObject } from './plain';
import { nodeOf } from './proxies';
import { findNode } from './registry';

/** Containers that are frozen all the way down, and so will never be wrappers. */
const inert = new WeakSet<object>();

/** Finds what a copy of a model has to copy. Its answers hold until user code runs. */
export class Containers {
  private verdicts: Map<object, boolean> | null = null;

  /** @param holder Where `value` was met. Inside a wrapper, nothing becomes a part of the model. */
  find(value: object, holder: object | null): object | undefined {
    const node = findNode(value) ?? (holder === null || findNode(holder) ? nodeOf(value) : null);
    if (node) return node.raw;
    if (accessOf(value) === undefined || inert.has(value)) return undefined;
    const verdicts = (this.verdicts ??= new Map<object, boolean>());
    if (!verdicts.has(value)) judge(value, verdicts);
    return verdicts.get(value) ? value : undefined;
  }
}

/** Notes for `root`, and for each container under it, whether it is a wrapper. */
function judge(root: object, verdicts: Map<object, boolean>): void {
  const holders = new Map<object, object[]>([[root, []]]);
  const wrappers = new Set<object>();
  let isInert = true;
  for (const container of holders.keys()) {
    const access = accessOf(container)!;
    isInert &&= Object.isFrozen(container) && !(Symbol.toStringTag in container);
    const meet = (value: unknown): void => {
      if (!isObject(value) || inert.has(value)) return;
      if (findNode(value) !== undefined || verdicts.get(value)) wrappers.add(container);
      else if (verdicts.has(value)) isInert = false;
      else if (accessOf(value) && !holders.get(value)?.push(container)) {
        holders.set(value, [container]);
      }
    };
    for (const key of access.keys(container)) {
      meet(access.get(container, key));
      if (access === ENTRIES) meet(key);
    }
  }
  for (const wrapper of wrappers) for (const holder of holders.get(wrapper)!) wrappers.add(holder);
  if (isInert && wrappers.size === 0) inert.add(root);
  for (const container of holders.keys()) verdicts.set(container, wrappers.has(container));
}
