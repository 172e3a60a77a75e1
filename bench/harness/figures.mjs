// A figure is `{ value, low, high }`: the median over the rounds, and their range.
import { OURS } from './libraries.mjs';

export function figureOf(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const value = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  return { value, low: sorted[0], high: sorted.at(-1) };
}

/** Divides two cells round by round. Gives nothing if either failed or was filtered out. */
export const ratios = (top, bottom) =>
  top?.values && bottom?.values && top.values.map((value, round) => value / bottom.values[round]);

/** Our values over a peer's, in one workload's row of cells. */
export const ratiosTo = (peer, row) => ratios(row?.[OURS], row?.[peer]);

/** The geometric mean of several workloads' ratios, round by round. */
export const geometricMeans = (series) =>
  series[0].map((_, round) =>
    Math.exp(series.reduce((sum, each) => sum + Math.log(each[round]), 0) / series.length),
  );
