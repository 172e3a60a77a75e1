import { reject } from '../support/arguments';
import { Graph } from './graph';
import { labeller } from './labels';
import { BOX, layOut } from './layout';
import { PAGE_SCRIPT } from './page-script';
import { PAGE_STYLE } from './page-style';
import { tracers, type Recording } from './trace';
import type { Tracer } from './tracer';
import type { TraceNode, TraceTurn } from './types';
import { wiresFrom, wiresTo } from './wiring';
import { changeOf, title, verbOf } from './wording';

const MAX_NODES = 120;

/** What ran, the latest turns first; then, while there is room, its live neighbours that did not. */
function graphOf(turns: readonly TraceTurn[], { journal, demanded }: Tracer): Graph {
  const { directory } = journal;
  const graph = new Graph(MAX_NODES);
  const steps = [...turns].reverse().flatMap((turn) => turn.steps);
  for (const step of steps) {
    if (!graph.add(step.node) || step.abridged) continue;
    for (const { node } of step.causes) {
      if (!demanded.has(step)) graph.connect(node, step.node, step.action === 'write');
    }
  }
  for (const entry of [...graph.nodes]) {
    const node = directory.nodeOf(entry);
    for (const wires of node ? [wiresTo(node), wiresFrom(node)] : []) {
      for (const { from, to, byHand } of wires) {
        if (!graph.connect(directory.of(from), directory.of(to), byHand)) break;
      }
    }
  }
  return graph;
}

/** All that the page shows. Its script puts each string into the page as text. */
function contentsOf(recording: Recording, tracer: Tracer): object {
  const { turns, warnings } = recording;
  const graph = graphOf(turns, tracer);
  const { width, height, places, paths } = layOut(graph);
  const labelOf = labeller(turns, graph, tracer.journal.directory);
  const titleOf = (node: TraceNode): string =>
    node.name === '' ? `${node.kind} (${labelOf(node)})` : title(node);
  const ids = (nodes: readonly { node: TraceNode }[]): number[] => nodes.map(({ node }) => node.id);
  return {
    size: { width, height },
    box: BOX,
    cut: graph.cut,
    nodes: [...places].map(([node, place]) => ({
      ...node,
      ...place,
      name: labelOf(node),
      title: titleOf(node),
    })),
    edges: [...paths].map(([{ from, to, byHand }, path]) => ({
      from: from.id,
      to: to.id,
      byHand,
      path,
    })),
    turns: turns.map(({ number, omitted, steps }) => ({
      number,
      omitted,
      steps: steps.map((step) => ({
        node: step.node.id,
        title: titleOf(step.node),
        verb: verbOf(step) + (step.undone ? ' (taken back)' : ''),
        action: step.action,
        change: changeOf(step),
        value: step.after,
        site: step.site,
        causes: ids(step.causes),
      })),
    })),
    warnings: warnings.map(({ join, turn, message }) => ({ node: join.id, turn, message })),
    subscribed: String(recording.subscribed()),
  };
}

/**
 * One self-contained page: the graph, and a timeline that steps through the turns.
 *
 * @example
 * writeFileSync('trace.html', toHtml(recording));
 */
export function toHtml(recording: Recording): string {
  const tracer = tracers.get(recording) ?? reject('toHtml', 'what trace() returned', recording);
  // With no `<` in it, nothing in the data can end its element or open a comment.
  const data = JSON.stringify(contentsOf(recording, tracer)).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>Trace · rx-lockstep</title>
<style>${PAGE_STYLE}</style>
<header>
  <h1>Trace <small id="summary"></small></h1>
  <p class="keys"><kbd>←</kbd> <kbd>→</kbd> turns <kbd>↑</kbd> <kbd>↓</kbd> steps <kbd>Home</kbd> <kbd>End</kbd></p>
</header>
<section id="canvas" tabindex="0" aria-label="Graph">
  <svg id="graph" role="img" aria-label="The nodes and their connections. The list of steps says what is lit."></svg>
</section>
<button id="zoom" aria-pressed="false">Full size</button>
<aside>
  <h2 id="heading" aria-live="polite">No turn was recorded</h2>
  <ol id="steps"></ol>
  <p id="omitted"></p>
  <details id="warnings" open><summary></summary></details>
  <details><summary>Still subscribed</summary><pre id="subscribed"></pre></details>
</aside>
<nav aria-label="Timeline">
  <button id="previous" aria-label="Previous turn">←</button>
  <div id="timeline"></div>
  <button id="next" aria-label="Next turn">→</button>
</nav>
<script id="data" type="application/json">${data}</script>
<script>${PAGE_SCRIPT}</script>
</html>
`;
}
