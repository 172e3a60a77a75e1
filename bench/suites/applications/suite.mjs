// Programs shaped like applications: they make, wire and tear down, and most writes meet no tie.
import { tallyOf, times } from '../../harness/data.mjs';
import { meanRatio, worstRatio } from '../../harness/targets.mjs';

const STEPS = 480;

const workloads = [
  [
    'components',
    'a component with a view model comes, gets two events and goes',
    0,
    (i) => [i, i + 1, i + 1],
  ],
  ['selectors', 'a write to a store that changes one of its 40 selectors', 40, () => [1]],
  ['actions', 'an action that goes to a reducer and to one of 20 effects', 20, (i) => [i, 2 * i]],
  ['services', 'an event that services forward by hand, with a busy flag', 0, (i) => [1, i + 1, 0]],
  [
    'requests',
    'a ReplaySubject for one response, with an early and a late reader',
    0,
    (i) => [i, i],
  ],
  ['split-and-merge', 'a message that is shared, split four ways and merged', 4, (i) => [i]],
].map(([name, about, width, outputs]) => ({
  name,
  about,
  params: { steps: STEPS, width },
  ops: STEPS,
  expected: ({ steps }) => tallyOf(times(steps, outputs).flat()),
}));

export default {
  title: 'Applications',
  order: 5,
  libraries: ['lockstep', 'rxjs'],
  workloads,
  targets: [
    meanRatio({ what: 'applications', peer: 'rxjs', workloads, limit: 0.9 }),
    worstRatio({ what: 'applications', peer: 'rxjs', workloads, limit: 1.2 }),
  ],
};
