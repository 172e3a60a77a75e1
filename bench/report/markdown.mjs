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

function ratioText(values, withSpread = true) {
  if (!values) return '–';
  return withSpread ? ratioWithSpread(figureOf(values)) : ratio(figureOf(values).value);
}

/** Our own figure, or ours over the peer's. Only the first peer's has its range. */
function cellText({ cells, unit }, library, place) {
  const cell = cells[library];
  if (!cell) return '';
  if (cell.error) return 'failed';
  const text =
    library === OURS
      ? quantity(figureOf(cell.values).value, unit)
      : ratioText(ratiosTo(library, cells), place === 1);
  return cell.glitches > 0 ? `${text}, ${count(cell.glitches)} gl.` : text;
}

function suiteTables({ libraries: ids, workloads }) {
  const peers = ids.filter((id) => id !== OURS);
  const rows = workloads.map((each) => [each.name, ...ids.map((id, i) => cellText(each, id, i))]);
  const columns = peers.map((peer) => workloads.map(({ cells }) => ratiosTo(peer, cells)));
  const means = columns.map((each) => ratioText(each.every(Boolean) && geometricMeans(each)));
  if (rows.length > 1 && means.some((mean) => mean !== '–')) {
    rows.push(['geometric mean', '', ...means]);
  }
  const head = [
    'workload',
    libraries[OURS].label,
    ...peers.map((id) => `over ${libraries[id].label}`),
  ];
  const text = table(head, rows);
  return [text, text.includes(' gl.') && '"gl." is a peer\'s glitches per write.'];
}

/** The verdicts and every suite's tables, under third-level headings. */
export function markdown(results, { describes = () => true, verdicts = true } = {}) {
  const versions = Object.entries(results.versions).map((entry) => entry.join(' '));
  const targets = results.suites.flatMap((suite) => suite.targets);
  const blocks = [
    `Hardware: ${escape(machine(results))}.`,
    `Versions: ${versions.join(', ')}.`,
    `${method(results)} A ratio is ours over the peer's: below 1, rx-lockstep takes less.`,
    ...results.suites.flatMap((suite) => [
      `### ${suite.title}`,
      ...suiteTables(suite),
      describes(suite) &&
        suite.workloads.map(({ name, about }) => `- \`${name}\`: ${about}`).join('\n'),
    ]),
    verdicts && '### Targets',
    verdicts && table(['target', 'at most', 'measured', 'verdict'], targets.map(targetRow)),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
