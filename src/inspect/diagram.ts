import { Graph } from './graph';
import { Directory, expectNodes } from './nodes';
import type { TraceNode } from './types';
import { wiresFrom, wiresTo, type Wire } from './wiring';

/** Mermaid refuses more than 500 edges, and nobody reads that many. */
const MAX_NODES = 150;
const CUT = `only the nearest ${MAX_NODES} nodes are shown`;

/** All that `value` follows from and all that follows from it, nearest first. Its own id is 1. */
function graphAround(caller: string, value: unknown): Graph {
  const [centre] = expectNodes(caller, value);
  const directory = new Directory();
  const graph = new Graph(MAX_NODES);
  graph.add(directory.of(centre));
  const up = { wires: wiresTo, end: 'from' as const, seen: new Set([centre]) };
  const down = { wires: wiresFrom, end: 'to' as const, seen: new Set([centre]) };
  const queue = [up, down].map((way) => ({ node: centre, way }));
  const draw = ({ from, to, byHand }: Wire): boolean =>
    graph.connect(directory.of(from), directory.of(to), byHand);
  for (const { node, way } of queue) {
    for (const wire of way.wires(node)) {
      if (!draw(wire)) break;
      const next = wire[way.end];
      if (!way.seen.has(next)) queue.push({ node: next, way });
      way.seen.add(next);
    }
  }
  return graph;
}

/** On one line, and without the characters that no font draws. */
function caption({ kind, name }: TraceNode): string {
  return name === '' ? kind : `${kind}: ${name.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, ' ')}`;
}

/**
 * The live graph around a node, upstream and downstream, as a Mermaid flowchart. It needs no trace.
 *
 * @example
 * console.log(toMermaid(total));
 */
export function toMermaid(node: object): string {
  const { nodes, edges, cut } = graphAround('toMermaid', node);
  // Mermaid reads HTML, Markdown, maths, icons and directives in a label, so few marks are safe.
  const text = (of: TraceNode): string =>
    caption(of)
      .replace(/[^\p{L}\p{N} .,]/gu, (mark) => `#${mark.codePointAt(0)};`)
      .replace('#58;', ':');
  return [
    'flowchart LR',
    ...[...nodes].map((each) => `  n${each.id}["${text(each)}"]`),
    ...edges.map(({ from, to, byHand }) => `  n${from.id} ${byHand ? '-.->' : '-->'} n${to.id}`),
    ...(cut ? [`  more(["${CUT}"])`] : []),
    '  style n1 stroke-width:3px',
  ].join('\n');
}

/**
 * The same graph as `toMermaid`, for Graphviz.
 *
 * @example
 * writeFileSync('graph.dot', toDot(total));
 */
export function toDot(node: object): string {
  const { nodes, edges, cut } = graphAround('toDot', node);
  const text = (of: TraceNode): string =>
    caption(of).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  return [
    'digraph {',
    '  rankdir=LR;',
    '  node [shape=box, style=rounded];',
    ...[...nodes].map((each) => `  n${each.id} [label="${text(each)}"];`),
    ...edges.map(
      ({ from, to, byHand }) => `  n${from.id} -> n${to.id}${byHand ? ' [style=dashed]' : ''};`,
    ),
    ...(cut ? [`  label="${CUT}";`] : []),
    '  n1 [penwidth=3];',
    '}',
  ].join('\n');
}
