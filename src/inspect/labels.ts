/** What the trace page calls each node. */
import type { Graph } from './graph';
import type { Directory } from './nodes';
import type { TraceNode, TraceTurn } from './types';

/** `cart.ts:12` for `/app/src/cart.ts?v=3:12:5`. */
function brief(site: string): string {
  return site.replace(/^.*[\\/]/, '').replace(/(?:\?.*?)?(:\d+):\d+$/, '$1');
}

/**
 * A node without a name goes by where it was made. One that is older than the recording goes by
 * the line that first wrote to it, or else by a neighbour.
 */
export function labeller(
  turns: readonly TraceTurn[],
  { edges }: Graph,
  directory: Directory,
): (node: TraceNode) => string {
  const writers = new Map<TraceNode, string>();
  for (const { node, action, site } of turns.flatMap(({ steps }) => steps)) {
    if (action === 'write' && site !== undefined && !writers.has(node)) writers.set(node, site);
  }
  const ownLabel = (node: TraceNode): string => {
    const [made, written] = [directory.birthplaceOf(node), writers.get(node)];
    return node.name || (made ? brief(made) : written ? `set at ${brief(written)}` : '');
  };
  const nearby = (node: TraceNode): string => {
    const before = edges.find(({ to }) => to === node)?.from;
    if (before !== undefined) return `after ${ownLabel(before) || before.kind}`;
    const after = edges.find(({ from }) => from === node)?.to;
    return after === undefined ? 'unnamed' : `before ${ownLabel(after) || after.kind}`;
  };
  const labels = new Map<TraceNode, string>();
  return (node) => {
    if (!labels.has(node)) labels.set(node, ownLabel(node) || nearby(node));
    return labels.get(node)!;
  };
}
