import fc from 'fast-check';
import { faultsOf, KINDS, SITUATIONS, stampedPrograms } from './graphs/stamps';
import { settings } from './settings';

const SHARES = ['shareReplay', 'refCounted'];
const without = (...left) => KINDS.filter((kind) => !left.includes(kind));

// These keep clear of edges that docs/guarantee.md lists. Loops are one too: a long hunt finds a
// mixed pair under `feedback` about once in some thousand programs.
const PROGRAMS = {
  // A signal that changes again while a share of it is delivering.
  feedback: fc.oneof(
    stampedPrograms(without('derived', 'hold'), ['behavior']),
    stampedPrograms(without(...SHARES)),
  ),
  // A switch downstream of a BehaviorSubject that one batch writes twice.
  rewrites: fc.oneof(stampedPrograms(without('switch')), stampedPrograms(KINDS, ['state'])),
  // A held stream inside a batch, and a switch beside a share that the batch moves twice.
  inBatch: fc.oneof(
    stampedPrograms(without('hold', 'switch')),
    stampedPrograms(without('hold', ...SHARES)),
  ),
};

test.each(Object.entries(SITUATIONS).map(([key, text]) => [text, key]))(
  'no glitch and no lost value when %s',
  (_, situation: any) => {
    fc.assert(
      fc.property(PROGRAMS[situation] ?? stampedPrograms(), ([program, choice]) => {
        expect(faultsOf(program, choice, situation)).toEqual([]);
      }),
      settings(400),
    );
  },
);
