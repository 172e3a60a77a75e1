import { expectFunction } from '../support/arguments';
import { Differences } from './differences';
import { watchStockJoins } from './stock-joins';

/**
 * Looks for differences from RxJS, and for stock joins that our writes reach twice. It keeps no
 * turns, so it is lighter than `trace`. The function that it returns ends it, and prints what it has
 * found, if anything.
 *
 * @param print Gets the report. Default `console.warn`.
 * @example
 * afterAll(reportDifferences()); // in a setup file of Jest or Vitest
 */
export function reportDifferences(
  print = (report: string): void => console.warn(report),
): () => void {
  expectFunction('reportDifferences', print);
  const differences = new Differences();
  const warnings = new Set<string>();
  differences.add(watchStockJoins((_, message) => warnings.add(`warning: ${message}`)));
  return () => {
    if (differences.closed) return;
    differences.unsubscribe();
    const found = differences.list();
    if (found.length + warnings.size !== 0)
      print(`rx-lockstep: ${[String(found), ...warnings].join('\n')}`);
  };
}
