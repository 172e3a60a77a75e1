import fc from 'fast-check';
import { faultsOf, KINDS, SITUATIONS, stampedPrograms } from './graphs/stamps';
import { settings } from './settings';

test.each(Object.entries(SITUATIONS).map(([key, text]) => [text, key]))(
  'no glitch and no lost value when %s',
  (_, situation: any) => {
    // Inside a batch a held stream shows its earlier value: the guarantee ends there.
    const kinds = KINDS.filter((kind) => situation !== 'inBatch' || kind !== 'hold');
    fc.assert(
      fc.property(stampedPrograms(kinds), ([program, choice]) => {
        expect(faultsOf(program, choice, situation)).toEqual([]);
      }),
      settings(400),
    );
  },
);
