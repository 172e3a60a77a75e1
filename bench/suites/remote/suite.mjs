import { tallyOf, times } from '../../harness/data.mjs';
import { worstRatio } from '../../harness/targets.mjs';
import { threadMeter } from './meter.mjs';

/** What turn `n` changes. A reader adds up the point's `x` and the box's width. */
export const pointAt = (n) => ({ x: n, y: n % 100 });
export const boxAt = (n) => ({ x: 0, y: 0, width: n, height: 99 });

function workload(name, builder, readers, about) {
  const turns = Math.max(2000 / readers, 100);
  return {
    name,
    about,
    builder,
    params: { readers, turns },
    ops: turns,
    expected: () => tallyOf(times(readers * turns, (i) => 2 * ((i % turns) + 1))),
  };
}

const signals = [1, 10, 100].map((readers) =>
  workload(
    `${readers}-reader${readers === 1 ? '' : 's'}`,
    'signals',
    readers,
    `a turn that changes a point and a box, read in another thread over ${readers} ${readers === 1 ? 'port' : 'ports'}`,
  ),
);

const workloads = [
  ...signals,
  workload('events', 'events', 1, 'a turn with an event and a box, joined by one reader'),
  workload('list-delta', 'list', 1, 'a turn that replaces a point of a list of 1,000, and a box'),
  workload('model-patch', 'model', 1, "a turn that replaces a model's point and its box"),
];

export default {
  title: 'Across threads',
  order: 50,
  libraries: ['lockstep', 'bare'],
  meter: threadMeter,
  workloads,
  targets: [
    worstRatio({ what: 'a turn of signals', peer: 'bare', workloads: signals, limit: 1.5 }),
    worstRatio({ what: 'a turn of any kind', peer: 'bare', workloads, limit: 1.5 }),
  ],
};
