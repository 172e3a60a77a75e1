import { setExpect, testSuite, type ReactiveFramework } from 'reactive-framework-test-suite';
import { batch, derived, effect, scope, state, untracked } from 'rx-lockstep';

const lockstep: ReactiveFramework = {
  name: 'rx-lockstep',
  signal(initial) {
    const signal = state(initial);
    return { read: () => signal.value, write: (value) => void (signal.value = value) };
  },
  computed(fn) {
    const signal = derived(fn);
    return { read: () => signal.value };
  },
  effect(fn) {
    const subscription = effect(fn);
    return () => subscription.unsubscribe();
  },
  run(fn) {
    scope(fn).unsubscribe();
  },
  batch,
  untracked,
};

setExpect(expect);

// The behavioural section records design choices, and has no right answers.
const sections = testSuite.filter(({ type }) => type !== 'behavioral');

test('the suite has 163 cases outside its behavioural section', () => {
  expect(sections.flatMap(({ cases }) => Object.keys(cases))).toHaveLength(163);
});

describe.each(sections)('$section', ({ cases }) => {
  // A case skips itself by throwing SkipTest. Nothing catches that here, so a skip is a failure.
  test.each(Object.entries(cases))('%s', async (_name, runCase) => {
    let result;
    lockstep.run(() => void (result = runCase(lockstep)));
    await result;
  });
});
