/** The nodes that a node holds, and the step of a path that leads to each. */
import type { Change, ModelNode } from './model-node';
import { isOwnStep, positionStep } from './patch';
import { ENTRIES, PROPERTIES, toIndex } from './plain';
import { nodeOf } from './proxies';
import { eachItem } from './sparse';

export interface Slot {
  /** The index of an array is a number here. */
  readonly key: unknown;
  readonly child: ModelNode;
  /** Whether the child is the key of a Map's entry, and not its value. */
  readonly isKey: boolean;
}

function numbered({ raw }: ModelNode, key: unknown): unknown {
  return Array.isArray(raw) && toIndex(key) >= 0 ? Number(key) : key;
}

/** @param position Where the key is about to be added, if that is not last. */
export function stepOf(
  node: ModelNode,
  key: unknown,
  isKey: boolean,
  position?: number,
): PropertyKey {
  if (node.access === PROPERTIES) return numbered(node, key) as PropertyKey;
  return isOwnStep(key) ? key : positionStep(position ?? node.positions().positionOf(key), isKey);
}

function add(slots: Slot[], node: ModelNode, key: unknown, value: unknown, isKey: boolean): void {
  const child = nodeOf(value);
  if (child !== undefined) slots.push({ key: numbered(node, key), child, isKey });
}

/** The slots of `node`, and the number of its keys. */
export function slotsOf(node: ModelNode): { slots: Slot[]; width: number } {
  const { raw, access } = node;
  const slots: Slot[] = [];
  let width = 0;
  for (const key of access.keys(raw)) {
    width++;
    if (access === ENTRIES) add(slots, node, key, key, true);
    add(slots, node, key, access.get(raw, key), false);
  }
  return { slots, width };
}

/** The slots that a change to `node` fills, or those that it empties. */
export function slotsIn(node: ModelNode, change: Change, side: 'value' | 'oldValue'): Slot[] {
  const { op, key } = change;
  const slots: Slot[] = [];
  if (op === 'splice') {
    const items = change[side] as unknown[];
    eachItem(items, (item, offset) => add(slots, node, (key as number) + offset, item, false));
    return slots;
  }
  if (node.access === ENTRIES && op === (side === 'value' ? 'add' : 'delete')) {
    add(slots, node, key, key, true);
  }
  add(slots, node, key, change[side], false);
  return slots;
}
