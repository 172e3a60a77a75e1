// Programs that RxJS already gets right, chosen because they show what the bookkeeping costs.
import { tallyOf, times } from '../../harness/data.mjs';
import { meanRatio, worstRatio } from '../../harness/targets.mjs';

const WRITES = 1000;

const workloads = [
  ['take-until', 'a write through map and takeUntil', (n) => n * 2],
  ['merge-diamond', 'a write that is split by two filters and merged again', (n) => n],
  ['shared-tie', 'a write joined with a share of itself by withLatestFrom', (n) => n * 3],
  ['hand-made-write', 'a write that a subscriber copies to another subject', (n) => n],
  ['switch-to-replay', 'a switch to a BehaviorSubject', () => 1],
  ['flatten-one', 'a mergeMap to an inner of one value', (n) => n],
  ['groups', 'a write through groupBy and mergeAll', (n) => n],
  ['loading-flag', 'a subscriber that makes three writes to a combineLatest', (n) => n],
  ['join-churn', 'subscribing to a combineLatest of two, and leaving', () => 3],
  ['short-lived-subject', 'making, subscribing to and completing a BehaviorSubject', (n) => n],
].map(([name, about, output]) => ({
  name,
  about,
  params: { writes: WRITES },
  ops: WRITES,
  expected: ({ writes }) => tallyOf(times(writes, output)),
}));

export default {
  title: 'Overheads',
  order: 25,
  libraries: ['lockstep', 'rxjs'],
  workloads,
  targets: [
    meanRatio({ what: 'overheads', peer: 'rxjs', workloads, limit: 1 }),
    worstRatio({ what: 'overheads', peer: 'rxjs', workloads, limit: 1.5 }),
  ],
};
