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
          settings(300),
        ),
      );
      expect(unhandled).toEqual([]);
    },
  );
});
