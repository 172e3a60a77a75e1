// npm run hunt:reference -- [size] [programs] [seed]
// Compares the engine with the reference interpreter, on every small program and on random ones.
import { runOnEngine } from '../reference/engine';
import { interpret } from '../reference/interpreter';
import { everyProgram, listing, programs, type Program, type Step } from '../reference/program';
import { hunt, numbersGiven, sample } from './support';

const given = numbersGiven({ size: 2, programs: 100_000, seed: 1 });

const writesAmong = (steps: Step[]) => steps.filter(({ type }) => type === 'write').length;

function compare(title: string, all: Iterator<Program>) {
  let [writes, judged] = [0, 0];
  const disagreements = (program: Program) => {
    // The interpreter stops at the first step that the rules leave open.
    const [wanted, got] = [interpret(program), runOnEngine(program)];
    writes += writesAmong(program.steps);
    judged += writesAmong(program.steps.slice(0, wanted.length));
    const step = wanted.findIndex((log, i) => log.join('\n') !== got[i].join('\n'));
    if (step === -1) return [];
    return [
      `Step ${step}, counting from 0`,
      `  interpreter: ${wanted[step].join(', ')}`,
      `  engine:      ${got[step].join(', ')}`,
    ];
  };
  const tally = hunt(all, disagreements, listing, 3);
  const share = writes === 0 ? 0 : (100 * judged) / writes;
  console.log(
    `${title}: ${tally.faulty} of ${tally.programs} disagree, ` +
      `${share.toFixed(1)}% of write steps judged`,
  );
}

compare(`Every program of size ${given.size}`, everyProgram(given.size));
compare(`Random programs, seed ${given.seed}`, sample(programs, given.programs, given.seed));
