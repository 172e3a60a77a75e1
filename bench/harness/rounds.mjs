import { Contestant } from './contestant.mjs';

const roundsOf = (workload, options) => (workload.meter.exact ? 1 : options.rounds);
const rotate = (items, by) => items.map((_, i) => items[(i + by) % items.length]);

export const countMeasurements = (suites, options) =>
  suites
    .flatMap((suite) => suite.workloads)
    .reduce((total, each) => total + each.libraries.length * roundsOf(each, options), 0);

/**
 * Measures a suite. Each round has fresh processes, and in it the libraries take each workload
 * back to back, in a rotating order, so that a drift in the machine's speed falls on all alike.
 * Returns `cells[workload][library]`: `{ values, glitches }` with a value a round, or `{ error }`.
 */
export async function runSuite(suite, options, onProgress) {
  const cells = Object.fromEntries(suite.workloads.map(({ name }) => [name, {}]));
  for (let round = 0; round < options.rounds; round++) {
    const contestants = new Map(suite.libraries.map((id) => [id, new Contestant(suite.name, id)]));
    for (const workload of suite.workloads) {
      if (round >= roundsOf(workload, options)) continue;
      const row = cells[workload.name];
      for (const library of rotate(workload.libraries, round)) {
        onProgress(`${suite.name}, round ${round + 1}`, `${workload.name}, ${library}`);
        if (row[library]?.error) continue;
        const contestant = contestants.get(library);
        const { value, glitches, error } = await contestant.measure(workload.name, options);
        const values = [...(row[library]?.values ?? []), value];
        row[library] = error ? { error } : { values, glitches };
        if (workload.meter.exact) contestant.stop();
      }
    }
    for (const contestant of contestants.values()) contestant.stop();
  }
  return cells;
}
