import { figureOf, geometricMeans, ratiosTo } from '../harness/figures.mjs';
import { libraries, OURS } from '../harness/libraries.mjs';
import { count, machine, method, quantity, ratio, ratioWithSpread } from './format.mjs';

const escape = (text) => text.replace(/[\\|<*_[]/g, '\\$&');

/** Padded, so that it reads as well in a terminal. */
function table(head, body) {
  const rows = [head, ...body].map((row) => row.map(escape));
  const widths = head.map((_, i) => Math.max(3, ...rows.map((row) => row[i].length)));
  const line = (row) => `| ${row.map((text, i) => text.padEnd(widths[i])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  return [rows[0], rule, ...rows.slice(1)].map(line).join('\n');
}

function targetRow({ title, limit, unit, figure, verdict }) {
  const measured = figure && (unit ? quantity(figure.value, unit) : ratioWithSpread(figure));
  const shown = [measured ?? '–', figure?.workload].filter(Boolean).join(', ');
  return [title, unit ? quantity(limit, unit) : ratio(limit), shown, verdict];
}

function valueText({ cells, unit }, library) {
  const cell = cells[library];
  if (!cell) return '–';
  if (cell.error) return 'failed';
  const text = quantity(figureOf(cell.values).value, unit);
  const anyGlitch = Object.values(cells).some(({ glitches }) => glitches > 0);
  return anyGlitch ? `${text}, ${count(cell.glitches)} gl.` : text;
}

const ratioText = (values) => (values ? ratioWithSpread(figureOf(values)) : '–');

function suiteTables({ libraries: ids, workloads }) {
  const peers = ids.filter((id) => id !== OURS);
  const blocks = [
    table(
      ['workload', ...ids.map((id) => libraries[id].label)],
      workloads.map((workload) => [workload.name, ...ids.map((id) => valueText(workload, id))]),
    ),
  ];
  if (blocks[0].includes(' gl.')) {
    blocks.push('"gl." is glitches per write. In a row without it, no library had any.');
  }
  const compared = workloads.filter(({ cells }) => peers.some((peer) => ratiosTo(peer, cells)));
  if (compared.length === 0) return blocks;

  const columns = peers.map((peer) => compared.map(({ cells }) => ratiosTo(peer, cells)));
  const rows = compared.map(({ name }, i) => [name, ...columns.map((each) => ratioText(each[i]))]);
  const means = columns.map((each) => ratioText(each.every(Boolean) && geometricMeans(each)));
  if (rows.length > 1) rows.push(['geometric mean of all rows', ...means]);
  return [...blocks, table(['ours over', ...peers.map((id) => libraries[id].label)], rows)];
}

/** The verdicts and every suite's tables, under third-level headings. */
export function markdown(results, { descriptions = true, verdicts = true } = {}) {
  const versions = Object.entries(results.versions).map((entry) => entry.join(' '));
  const targets = results.suites.flatMap((suite) => suite.targets);
  const blocks = [
    `Hardware: ${escape(machine(results))}.`,
    `Versions: ${versions.join(', ')}.`,
    `${method(results)} A ratio is ours over the peer's: below 1, rx-lockstep takes less.`,
    ...results.suites.flatMap((suite) => [
      `### ${suite.title}`,
      ...suiteTables(suite),
      descriptions &&
        suite.workloads.map(({ name, about }) => `- \`${name}\`: ${about}`).join('\n'),
    ]),
    verdicts && '### Targets',
    verdicts && table(['target', 'at most', 'measured', 'verdict'], targets.map(targetRow)),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
