import { tallyOf, times } from '../../harness/data.mjs';
import { worstRatio, worstValue } from '../../harness/targets.mjs';
import { diamonds } from '../signals/suite.mjs';
import { ladder } from '../streams/suite.mjs';
import { driftMeter, nodeMeter } from './meters.mjs';

const nodes = [
  { name: 'state', about: 'heap per state' },
  { name: 'derivation', about: 'heap per evaluated derivation of one state' },
  { name: 'effect', about: 'heap per effect on one state, with its handle' },
].map((workload) => ({
  ...workload,
  meter: nodeMeter,
  params: { size: 50_000 },
  expected: (count) => tallyOf(times(count, (i) => i + 1)),
}));

const writes = { params: { height: 1, width: 2, writes: 1000 }, total: 10_000_000 };
const cycles = {
  params: { cycles: 1000 },
  total: 1_000_000,
  expected: ({ cycles }) => tallyOf(times(cycles, (i) => i + 1)),
};

const drifts = [
  {
    name: 'signal-writes',
    about: 'heap growth over 10 million writes to a signal diamond',
    ...writes,
    expected: diamonds.expected,
  },
  {
    name: 'stream-writes',
    about: 'heap growth over 10 million writes to a shared stream diamond',
    ...writes,
    expected: ladder.expected,
  },
  {
    name: 'signal-cycles',
    about: 'heap growth over 1 million effects that watch a new derivation of one state, and leave',
    ...cycles,
  },
  {
    name: 'stream-cycles',
    about:
      'heap growth over 1 million subscribers that join a new diamond on one subject, and leave',
    ...cycles,
  },
].map((workload) => ({ ...workload, meter: driftMeter, ops: 1000, libraries: ['lockstep'] }));

export default {
  title: 'Memory',
  order: 90,
  libraries: ['lockstep', 'alien'],
  workloads: [...nodes, ...drifts],
  targets: [
    worstRatio({ what: 'heap per node', peer: 'alien', workloads: nodes, limit: 1 }),
    // Room for compiled code. A leak of one pointer per cycle would be 8 MB.
    worstValue({
      title: 'heap growth in a long run',
      workloads: drifts,
      limit: 250_000,
      unit: 'B',
    }),
  ],
};
