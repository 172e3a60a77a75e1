/** Collects where a run differs from RxJS, grouped by place. It keeps texts, and no values. */
import type { CallSite } from './call-site';
import { JoinDifferences } from './join-differences';
import { shorten } from './preview';
import { StockOrder } from './stock-order';
import { SubjectDifferences } from './subject-differences';
import type { TraceDifference } from './types';
import { printable } from './wording';

const MAX_DIFFERENCES = 1000;
const MAX_RESULTS = 10;
const MAX_LINE = 200;

export type Report = (
  kind: TraceDifference['kind'],
  what: string,
  site: CallSite,
  rxjs: string[],
  lockstep: string[],
) => void;

export class Differences extends StockOrder {
  private readonly found = new Map<string, TraceDifference>();

  constructor() {
    super();
    const report: Report = (kind, what, place, rxjs, lockstep) => {
      const site = String(place);
      const key = `${kind} ${what} ${site}`;
      const first = this.found.get(key) ?? {
        kind,
        what,
        site,
        rxjs: few(rxjs),
        lockstep: few(lockstep),
        count: 0,
      };
      if (first.count === 0 && this.found.size === MAX_DIFFERENCES) return;
      this.found.set(key, { ...first, count: first.count + 1 });
    };
    new JoinDifferences(this, report);
    new SubjectDifferences(this, report);
  }

  /** In the order in which they first showed. */
  list(): readonly TraceDifference[] {
    const all = [...this.found.values()];
    return printable(all, () => reportOf(all));
  }
}

function few(results: string[]): string[] {
  return results.length > MAX_RESULTS ? [...results.slice(0, MAX_RESULTS), '…'] : results;
}

function reportOf(all: TraceDifference[]): string {
  if (all.length === 0) return 'No difference from RxJS.';
  const row = (results: readonly string[]): string =>
    shorten(results.join(', then ').replace(/[\r\n]+/g, ' '), MAX_LINE) || 'nothing';
  const entries = all.flatMap(({ kind, what, site, count, rxjs, lockstep }) => [
    `${kind}: ${what} at ${site}${count > 1 ? ` (${count} times)` : ''}`,
    `  RxJS:        ${row(rxjs)}`,
    `  rx-lockstep: ${row(lockstep)}`,
  ]);
  return [
    `${all.length} ${all.length === 1 ? 'place differs' : 'places differ'} from RxJS.`,
    ...entries,
  ].join('\n');
}
