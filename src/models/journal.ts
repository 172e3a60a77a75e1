/** Changes as an undo history keeps them, with the model's own objects, and taking them back. */
import { splice } from './array-methods';
import { opposite, type Change } from './change';
import { unwrap, type ModelNode } from './model-node';
import { hasPosition, settleOrders } from './key-order';
import { isOrdinary, PROPERTIES } from './plain';
import { contentsOf } from './copy';
import { eachItem, sameHoles } from './sparse';

export interface Entry {
  readonly node: ModelNode;
  readonly change: Change;
  /**
   * What the change cut off from the model, with a shallow copy of each container. Nobody follows
   * them outside, where they may be edited: `const card = todo.pop(); card.done = true`.
   */
  left: [ModelNode, object][] | null;
}

/** Makes the opposite changes, newest first. The model must be as the last entry left it. */
export function rewind(entries: readonly Entry[]): void {
  for (let i = entries.length - 1; i >= 0; i--) {
    const { node, change, left } = entries[i];
    for (const [outsider, contents] of left ?? []) restore(outsider, contents);
    node.write(opposite(node.raw, change));
  }
  settleOrders();
}

function sameItems(a: unknown[], b: unknown[]): boolean {
  let same = sameHoles(a, b);
  if (same) eachItem(a, (item, index) => (same &&= Object.is(unwrap(item), unwrap(b[index]))));
  return same;
}

/** Gives `node` these contents again, and writes only from the first difference on. */
function restore(node: ModelNode, contents: object): void {
  const { access } = node;
  const raw = contentsOf(node);
  if (Array.isArray(raw) && !sameItems(raw, contents as unknown[])) {
    splice(node, 0, raw.length, contents as unknown[]);
  }
  const keysOf = (container: object): unknown[] =>
    [...access.keys(container)].filter((key) => !Array.isArray(raw) || hasPosition(access, key));
  const describe = (container: object, key: unknown): PropertyDescriptor | undefined => {
    if (access !== PROPERTIES) return undefined;
    const descriptor = Object.getOwnPropertyDescriptor(container, key as PropertyKey)!;
    return isOrdinary(descriptor) ? undefined : descriptor;
  };
  const [present, wanted] = [keysOf(raw), keysOf(contents)];
  let kept = 0;
  for (; kept < wanted.length && kept < present.length; kept++) {
    const key = wanted[kept];
    if (!Object.is(key, present[kept])) break;
    const [oldValue, value] = [node.stateOf(key), unwrap(access.get(contents, key))];
    if (Object.is(oldValue, value)) continue;
    if (describe(contents, key)?.get) break;
    node.write({ op: 'replace', key, oldValue, value });
  }
  for (const key of present.slice(kept).reverse()) {
    node.write({ op: 'delete', key, oldValue: node.stateOf(key), value: undefined });
  }
  for (const key of wanted.slice(kept)) {
    const [value, descriptor] = [unwrap(access.get(contents, key)), describe(contents, key)];
    node.write({ op: 'add', key, oldValue: undefined, value, descriptor });
  }
}
