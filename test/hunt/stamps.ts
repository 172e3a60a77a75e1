// npm run hunt -- [programs] [seed]
// Looks for glitches, stale ends, errors, hangs and broken invariants, in every situation.
import fc from 'fast-check';
import {
  faultsOf,
  SITUATIONS,
  stampedPrograms,
  SUBJECTS,
  type Situation,
} from '../properties/graphs/stamps';
import { hunt, numbersGiven, sample } from './support';

const { programs, seed } = numbersGiven({ programs: 1_000_000, seed: 1 });
const cases = (Object.keys(SITUATIONS) as Situation[]).flatMap((situation) =>
  Object.entries(SUBJECTS).map(([name, library]) => ({ situation, name, library })),
);

let faulty = 0;
cases.forEach(({ situation, name, library }, i) => {
  const title = `${situation}, subjects of ${name}`;
  const share = Math.floor((programs + i) / cases.length);
  const tally = hunt(
    sample(stampedPrograms, share, seed * cases.length + i),
    (program) => faultsOf(program, situation, library),
    ([program, choices]) => `${title}:${fc.stringify(program)}\nchoices: ${choices}`,
    3,
  );
  console.log(`${title.padEnd(40)} ${tally.faulty} faulty of ${tally.programs}`);
  faulty += tally.faulty;
});
console.log(`${faulty} faulty of ${programs} programs, seed ${seed}`);
