// The engine against the reference interpreter. `npm run hunt:reference` goes further.
import fc from 'fast-check';
import { settings } from '../properties/settings';
import { runOnEngine } from './engine';
import { interpret } from './interpreter';
import { everyProgram, listing, programs, type Program } from './program';

function agrees(program: Program) {
  const expected = interpret(program);
  return String(runOnEngine(program).slice(0, expected.length)) === String(expected);
}

test('the engine agrees with the interpreter on every program with one operator', () => {
  expect([...everyProgram(1)].filter((program) => !agrees(program)).map(listing)).toEqual([]);
});

test('the engine agrees with the interpreter on random programs', () => {
  fc.assert(fc.property(programs, agrees), settings(500));
});

test('the interpreter judges nine writes in ten', () => {
  const judged = fc.sample(programs, { numRuns: 500, seed: 1 }).flatMap((program) => {
    const { length } = interpret(program);
    return program.steps.flatMap(({ type }, i) => (type === 'write' ? [i < length] : []));
  });
  expect(judged.filter(Boolean).length / judged.length).toBeGreaterThan(0.9);
});
