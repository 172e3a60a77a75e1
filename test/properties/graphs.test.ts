// Laws 1 to 6 on random graphs: no glitch in any callback, no extra run and no lost event.
import fc from 'fast-check';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { reportedBy, thrownBy } from '../support/record';
import { check } from './graphs/check';
import { predict } from './graphs/oracle';
import {
  BRANCHING,
  bursts,
  COLD,
  HAND_MADE,
  IN_ORDER,
  programs,
  PUBLISHED,
  SHARED,
  SIGNALS,
} from './graphs/program';
import { settings } from './settings';

const VALUES = ['map', 'combine', 'combine3', 'switch', 'diamond', 'refCounted', 'shareReplay'];
const EVERYTHING = [...COLD, ...SHARED, ...SIGNALS];

const FAMILIES = {
  'joins, switches and replaying shares': { kinds: VALUES, sources: ['behavior'] },
  'signals, to streams and back': { kinds: [...VALUES, ...SIGNALS, 'lookUp'] },
  'event streams and their ties': { kinds: [...COLD, 'share', 'hot'] },
  'every kind of node': { kinds: EVERYTHING },
  'joins that keep the order of their inputs': {
    kinds: [...IN_ORDER, 'map', 'filter', 'share', ...PUBLISHED],
  },
  'groups, windows and published streams': {
    kinds: [...BRANCHING, ...PUBLISHED, 'map', 'twice', 'combine', 'withLatest', 'merge', 'share'],
  },
  "all of RxJS's fan-outs and joins": {
    kinds: [...EVERYTHING, ...IN_ORDER, ...BRANCHING, ...PUBLISHED],
  },
  'writes made by hand': { kinds: ['map', 'combine', 'withLatest', 'derived', ...HAND_MADE] },
};

const lawful = (rx, options) => fc.property(programs(options), (program) => check(rx, program));

describe.each(Object.entries(FAMILIES))('%s', (_, family) => {
  test('follow the oracle under single writes', () => {
    fc.assert(lawful(lockstep, { ...family, batches: false }), settings(500));
  });

  test('follow the oracle under batches', () => {
    fc.assert(lawful(lockstep, family), settings(500));
  });
});

test.each(['batch', 'array'] as const)(
  'the events of one %s move through every join one by one, as separate writes would',
  (burst) => {
    fc.assert(
      fc.property(bursts([...COLD, ...SHARED]), (program) => check(lockstep, program, { burst })),
      settings(500),
    );
  },
);

test.each([
  [
    'throws',
    () => {
      throw 'fault';
    },
  ],
  ['unsubscribes', (bystanders) => bystanders.unsubscribe()],
])('a bystander that %s at any point of a turn changes nothing for the others', (_, fault) => {
  fc.assert(
    fc.property(programs({ kinds: EVERYTHING }), fc.nat(15), (program, point) => {
      let calls = 0;
      const disturb = (bystanders) => calls++ === point && fault(bystanders);
      const errors = reportedBy(() => check(lockstep, program, { disturb }));
      expect(errors.filter((error) => error !== 'fault')).toEqual([]);
    }),
    settings(500),
  );
});

test('where RxJS is right, any mix of our operators and stock ones is right', () => {
  const kinds = [...COLD, 'share', 'shareReplay'];
  const sources = ['behavior', 'subject', 'replay'];
  const graphs = programs({ kinds, sources, batches: false, effects: false });
  fc.assert(
    fc.property(graphs, fc.nat(2 ** 13), (program, stockNodes) => {
      fc.pre(thrownBy(() => check(stock, program)) === undefined);
      check(lockstep, program, { libraryOf: (id) => ((stockNodes >> id) & 1 ? stock : lockstep) });
    }),
    settings(500),
  );
});

describe('the property itself', () => {
  const onStock = (kinds) =>
    fc.check(
      lawful(stock, { kinds, sources: ['behavior', 'subject'], batches: false, effects: false }),
      { numRuns: 300, seed: 1, endOnFailure: true },
    );

  test.each(['combine', 'withLatest', 'switch', 'merge', 'sample', 'takeUntil'])(
    'fails on stock RxJS with %s',
    (join) => {
      expect(String(onStock(['map', 'share', 'shareReplay', join]).errorInstance)).toMatch(
        /Step \d+, (subscr|project)/,
      );
    },
  );

  function shareJudged(family) {
    const sample = fc.sample(programs(family), { numRuns: 500, seed: 1 });
    const total = (count) => sample.reduce((sum, program) => sum + count(program), 0);
    const judged = total((program) => predict(program).length - 1);
    return judged / total((program) => program.steps.length);
  }

  test('judges nine steps in ten: the laws leave few of them open', () => {
    expect(shareJudged({ kinds: EVERYTHING })).toBeGreaterThan(0.9);
  });

  // The rest hang on the order of subscription, which handmade.test.ts judges against RxJS.
  test('judges seven steps in ten where subscribers write by hand', () => {
    expect(shareJudged(FAMILIES['writes made by hand'])).toBeGreaterThan(0.7);
  });
});
