// A target is `{ title, limit, unit?, figure(cells) }`. Its figure is missing when nothing that it
// needs was measured, and `partial` when only some of it was.
import { figureOf, geometricMeans, ratios, ratiosTo } from './figures.mjs';
import { libraries, OURS } from './libraries.mjs';

function overWorkloads(workloads, valuesOf, summarise) {
  return (cells) => {
    const found = workloads
      .map(({ name }) => ({ name, values: valuesOf(cells[name]) }))
      .filter(({ values }) => values);
    if (found.length === 0) return undefined;
    return { ...summarise(found), partial: found.length < workloads.length };
  };
}

const mean = (found) => figureOf(geometricMeans(found.map(({ values }) => values)));

const worst = (found) =>
  found
    .map(({ name, values }) => ({ ...figureOf(values), workload: name }))
    .reduce((a, b) => (b.value > a.value ? b : a));

/** The geometric mean of ours over the peer's is at most `limit`. */
export const meanRatio = ({ what, peer, workloads, limit }) => ({
  title: `${what} against ${libraries[peer].label}: geometric mean`,
  limit,
  figure: overWorkloads(workloads, (row) => ratiosTo(peer, row), mean),
});

/** Ours over the peer's is at most `limit` in every one of the workloads. */
export const worstRatio = ({ what, peer, workloads, limit }) => ({
  title: `${what} against ${libraries[peer].label}: worst workload`,
  limit,
  figure: overWorkloads(workloads, (row) => ratiosTo(peer, row), worst),
});

/** Our own value is at most `limit` in every one of the workloads. */
export const worstValue = ({ title, workloads, limit, unit }) => ({
  title,
  limit,
  unit,
  figure: overWorkloads(workloads, (row) => row?.[OURS]?.values, worst),
});

/** Our value in the workload named `large`, over that in `small`, is at most `limit`. */
export const growthRatio = ({ title, small, large, limit }) => ({
  title,
  limit,
  figure(cells) {
    const values = ratios(cells[large]?.[OURS], cells[small]?.[OURS]);
    return values && figureOf(values);
  },
});

function verdictOf(figure, limit, quick) {
  if (!figure) return 'not measured';
  if (quick) return 'not judged';
  return `${figure.value <= limit ? 'met' : 'missed'}${figure.partial ? ' (partial)' : ''}`;
}

export function judge({ figure: figureFrom, ...target }, cells, { quick }) {
  const figure = figureFrom(cells);
  return { ...target, figure, verdict: verdictOf(figure, target.limit, quick) };
}
