// npm run hunt -- [programs] [seed] [branches]
// Looks for glitches, stale ends, errors, hangs and broken invariants, in every situation.
// With 1 for branches, the programs also have groups, windows, `mergeMap` and `multicast`.
import fc from 'fast-check';
import {
  branchingPrograms,
  faultsOf,
  SITUATIONS,
  stampedPrograms,
  SUBJECTS,
  type Situation,
} from '../properties/graphs/stamps';
import { hunt, numbersGiven, sample } from './support';

const { programs, seed, branches } = numbersGiven({ programs: 1_000_000, seed: 1, branches: 0 });
const cases = (Object.keys(SITUATIONS) as Situation[]).flatMap((situation) =>
  Object.entries(SUBJECTS).map(([library, Subject]) => ({ situation, library, Subject })),
);

let faulty = 0;
cases.forEach(({ situation, library, Subject }, i) => {
  const title = `${situation}, subjects of ${library}`;
  const share = Math.floor((programs + i) / cases.length);
  const tally = hunt(
    sample(branches ? branchingPrograms : stampedPrograms, share, seed * cases.length + i),
    (program) => faultsOf(program, situation, Subject),
    ([program, choices]) => `${title}:${fc.stringify(program)}\nchoices: ${choices}`,
    1,
  );
  console.log(`${title.padEnd(40)} ${tally.faulty} faulty of ${tally.programs}`);
  faulty += tally.faulty;
});
console.log(`${faulty} faulty of ${programs} programs, seed ${seed}`);
