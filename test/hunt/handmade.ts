// npm run hunt:handmade -- [programs] [seed]
// Compares the drop-in with stock RxJS, on programs whose subscribers and taps write by hand.
import * as lockstep from 'rx-lockstep/rxjs';
import { judge } from '../properties/handmade/judge';
import { listingOf } from '../properties/handmade/listing';
import { programs, type Program } from '../properties/handmade/program';
import { hunt, numbersGiven, sample } from './support';

const given = numbersGiven({ programs: 100_000, seed: 1 });

let [steps, exact] = [0, 0];
function faultsOf(program: Program): string[] {
  const verdict = judge(lockstep, program);
  steps += program.steps.length;
  exact += verdict.exact.filter(Boolean).length;
  return verdict.fault ? [verdict.fault] : [];
}

const tally = hunt(sample(programs, given.programs, given.seed), faultsOf, listingOf, 10);
console.log(
  `${tally.faulty} faulty of ${tally.programs} programs, seed ${given.seed}; ` +
    `${((100 * exact) / (steps || 1)).toFixed(1)}% of steps had to equal RxJS's in full`,
);
