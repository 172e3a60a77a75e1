// A seeded slice of `npm run hunt`.
import fc from 'fast-check';
import { reportedBy } from '../support/record';
import { faultsOf, SITUATIONS, stampedPrograms, SUBJECTS, type Situation } from './graphs/stamps';
import { settings } from './settings';

describe.each(Object.entries(SUBJECTS))('with the subjects of %s', (_, Subject) => {
  test.each(Object.entries(SITUATIONS).map(([key, text]) => [text, key]))(
    'no glitch and no lost value when %s',
    (_, situation: Situation) => {
      const unhandled = reportedBy(() =>
        fc.assert(
          fc.property(stampedPrograms, (program) => {
            expect(faultsOf(program, situation, Subject)).toEqual([]);
          }),
          settings(500),
        ),
      );
      expect(unhandled).toEqual([]);
    },
  );
});

test('a share gets an event that a woken join pulls just before its place', () => {
  const nodes = [
    ...['behavior', 'behavior', 'state', 'map 0', 'refCounted 1', 'hold 0', 'combine3 0 0 3'],
    ...['switch 3 1 3', 'shareReplay 2', 'combine3 6 4 3', 'tap 2', 'refCounted 7'],
  ].map((text) => {
    const [kind, ...inputs] = text.split(' ');
    return { kind, inputs: inputs.map(Number) };
  });
  const steps = [
    ...[4, 9, 0].map((node) => ({ type: 'subscribe', node })),
    ...[[1], [0, 2], [1]].map((ids) => ({ type: 'write', writes: ids.map((id) => [id, 0]) })),
  ];
  const program: any = [{ nodes, steps }, [10, 53, 24, 15, 20, 16, 19]];
  expect(faultsOf(program, 'medley', SUBJECTS['the drop-in'])).toEqual([]);
});
