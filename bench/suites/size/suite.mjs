import { worstValue } from '../../harness/targets.mjs';

const workloads = [
  {
    name: 'signal-core',
    about: '`state`, `derived`, `effect` and `batch`, minified and gzipped, without rxjs',
  },
];

export default {
  title: 'Size',
  order: 100,
  libraries: ['lockstep'],
  meter: { unit: 'B', exact: true, measure: (build) => ({ value: build() }) },
  workloads,
  targets: [worstValue({ title: 'bundle size', workloads, limit: 4000, unit: 'B' })],
};
