// A seeded slice of `npm run hunt`.
import fc from 'fast-check';
import { reportedBy } from '../support/record';
import { faultsOf, SITUATIONS, stampedPrograms, SUBJECTS, type Situation } from './graphs/stamps';
import { rarePrograms } from './graphs/rare';
import { settings } from './settings';

describe.each(Object.entries(SUBJECTS))('with the subjects of %s', (_, library) => {
  test.each(Object.entries(SITUATIONS).map(([key, text]) => [text, key]))(
    'no glitch and no lost value when %s',
    (_, situation: Situation) => {
      const unhandled = reportedBy(() =>
        fc.assert(
          fc.property(stampedPrograms, (program) => {
            expect(faultsOf(program, situation, library)).toEqual([]);
          }),
          settings(500),
        ),
      );
      expect(unhandled).toEqual([]);
    },
  );
});

test.each(rarePrograms)('nor in $listing', ({ situation, library, program, choices }: any) => {
  expect(faultsOf([program, choices], situation, SUBJECTS[library])).toEqual([]);
});
