import { model } from 'rx-lockstep';
import { useValue } from 'rx-lockstep/react';

// The refusal comes before any hook. React itself is tested in examples/frameworks.
jest.mock('react', () => ({}), { virtual: true });

test('useValue on a model points to derived', () => {
  expect(() => useValue(model({ v: 1 }) as any)).toThrow('got a model. Pass derived(');
});
