// One panel for each timed suite and one column for each peer. A bar runs from 1 to our ratio.
import { figureOf, ratiosTo } from '../harness/figures.mjs';
import { libraries, OURS } from '../harness/libraries.mjs';
import { count, machine, method, ratio } from './format.mjs';

const WIDTH = 960;
const MARGIN = 28;
const LABELS = 190;
const GAP = 36;
const ROW = 24;
/** The axis is logarithmic, and ends at this ratio and at its inverse. */
const REACH = 16;
const TICKS = { '1/16': 1 / 16, '1/4': 1 / 4, 1: 1, 4: 4, 16: 16 };

// The chart paints its own background: a page's theme need not be the system's.
const STYLE = `
svg { --paper: #fff; --stripe: #f6f8fa; --line: #d1d9e0; --ink: #1f2328; --soft: #59636e;
  --less: #3b8fd9; --more: #e8833a; font: 12.5px system-ui, 'Segoe UI', Helvetica, Arial, sans-serif }
@media (prefers-color-scheme: dark) { svg { --paper: #0d1117; --stripe: #161b22; --line: #30363d;
  --ink: #e6edf3; --soft: #9198a1; --less: #388bdb; --more: #d9772e } }
text { fill: var(--ink) }
.paper { fill: var(--paper); stroke: var(--line) } .stripe { fill: var(--stripe) }
.title { font-size: 19px; font-weight: 600 } .suite { font-size: 15px; font-weight: 600 }
.peer { font-weight: 600 } .soft { fill: var(--soft) } .small { fill: var(--soft); font-size: 11px }
.grid { stroke: var(--line) } .even { stroke: var(--soft) } .range { stroke: var(--ink) }
.less { fill: var(--less) } .more { fill: var(--more) }`;

const escape = (value) => String(value).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

function tag(name, attributes, content = '') {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => `${key}="${escape(typeof value === 'number' ? +value.toFixed(1) : value)}"`,
  );
  return `<${name} ${pairs.join(' ')}>${escape(content)}</${name}>`;
}

const text = (x, y, style, content, anchor = 'start') =>
  tag('text', { x, y, class: style, 'text-anchor': anchor }, content);
const rect = (x, y, width, height, style, rx = 2) =>
  tag('rect', { x, y, width, height, rx, class: style });
const line = (x1, y1, x2, y2, style) => tag('line', { x1, y1, x2, y2, class: style });

function bar(cells, peer, xOf, y) {
  const values = ratiosTo(peer, cells);
  if (!values) return [];
  const { value, low, high } = figureOf(values);
  const less = value <= 1;
  const [from, to] = less ? [xOf(value), xOf(1)] : [xOf(1), xOf(value)];
  const { glitches } = cells[peer];
  // The label goes on the side of the axis that the bar leaves free.
  const [labelX, anchor] = less
    ? [Math.max(to, xOf(high)) + 6, 'start']
    : [Math.min(from, xOf(low)) - 6, 'end'];
  const [noteX, noteAnchor] = less ? [xOf(REACH) - 3, 'end'] : [xOf(1 / REACH) + 3, 'start'];
  return [
    rect(from, y - 7, Math.max(to - from, 1), 14, less ? 'less' : 'more'),
    line(xOf(low), y, xOf(high), y, 'range'),
    text(labelX, y + 4, 'value', ratio(value), anchor),
    glitches > 0 ? text(noteX, y + 4, 'small', `${count(glitches)} gl.`, noteAnchor) : '',
  ];
}

function column(workloads, peer, left, width, top) {
  const xOf = (value) => {
    const offset = Math.max(-1, Math.min(1, Math.log(value) / Math.log(REACH)));
    return left + ((1 + offset) * width) / 2;
  };
  const bottom = top + workloads.length * ROW;
  return [
    text(xOf(1), top - 10, 'peer', `against ${libraries[peer].label}`, 'middle'),
    ...Object.entries(TICKS).flatMap(([label, value]) => [
      line(xOf(value), top, xOf(value), bottom, value === 1 ? 'even' : 'grid'),
      text(xOf(value), bottom + 15, 'small', label, 'middle'),
    ]),
    ...workloads.flatMap(({ cells }, i) => bar(cells, peer, xOf, top + (i + 0.5) * ROW)),
  ];
}

function panel({ title, peers, workloads }, top) {
  const width = (WIDTH - 2 * MARGIN - LABELS + GAP) / peers.length;
  return [
    text(MARGIN, top - 10, 'suite', title),
    ...workloads.flatMap(({ name }, i) => [
      i % 2 ? '' : rect(MARGIN - 8, top + i * ROW, WIDTH - 2 * MARGIN + 16, ROW, 'stripe'),
      text(MARGIN, top + i * ROW + 16, 'workload', name),
    ]),
    ...peers.flatMap((peer, i) =>
      column(workloads, peer, MARGIN + LABELS + i * width, width - GAP, top),
    ),
  ];
}

export function chart(results) {
  const title = "rx-lockstep's time over each peer's";
  const parts = [
    text(MARGIN, 42, 'title', title),
    text(MARGIN, 64, 'soft', `${method(results)} Log scale, cut off at its ends.`),
    rect(WIDTH - 190, 29, 12, 12, 'less'),
    text(WIDTH - 172, 39, 'soft', 'rx-lockstep is faster'),
    rect(WIDTH - 190, 51, 12, 12, 'more'),
    text(WIDTH - 172, 61, 'soft', 'the peer is faster'),
  ];
  let top = 116;
  for (const suite of results.suites) {
    const peers = suite.libraries.filter((id) => id !== OURS);
    const workloads = suite.workloads.filter(
      ({ unit, cells }) => unit === 'ns' && peers.some((peer) => cells[peer]),
    );
    if (peers.length === 0 || workloads.length === 0) continue;
    parts.push(...panel({ title: suite.title, peers, workloads }, top));
    top += workloads.length * ROW + 68;
  }
  parts.push(
    text(MARGIN, top - 24, 'small', machine(results)),
    text(WIDTH - MARGIN, top - 24, 'small', "gl.: the peer's glitches per write", 'end'),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${top}" viewBox="0 0 ${WIDTH} ${top}" role="img">`,
    `<title>${escape(title)}</title><style>${STYLE}</style>`,
    rect(0.5, 0.5, WIDTH - 1, top - 1, 'paper', 8),
    ...parts.filter(Boolean),
    '</svg>\n',
  ].join('\n');
}
