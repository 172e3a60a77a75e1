import { worstValue } from '../../harness/targets.mjs';

const workloads = [
  {
    name: 'signal-core',
    about: '`state`, `derived`, `effect` and `batch`, minified and gzipped, without rxjs',
    libraries: ['lockstep'],
  },
];

const example = {
  name: 'first-example',
  about: '`BehaviorSubject`, `combineLatest` and `map`, minified and gzipped, with rxjs',
};

export default {
  title: 'Size',
  order: 100,
  libraries: ['lockstep', 'rxjs'],
  meter: { unit: 'B', exact: true, measure: (build) => ({ value: build() }) },
  workloads: [...workloads, example],
  targets: [worstValue({ title: 'bundle size', workloads, limit: 5000, unit: 'B' })],
};
