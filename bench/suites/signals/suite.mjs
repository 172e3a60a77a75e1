import { seededRandom, tallyOf, times, total } from '../../harness/data.mjs';
import { meanRatio, worstRatio } from '../../harness/targets.mjs';

/**
 * The tally of effects that each watch one of `outputsAfter(step)`, and run when it changes.
 * The first pass stands for the run that primes the graph.
 */
function watched(steps, outputsAfter) {
  const seen = [];
  let before = times(steps, outputsAfter).at(-1);
  for (const outputs of times(steps, outputsAfter)) {
    seen.push(...outputs.filter((value, i) => value !== before[i]));
    before = outputs;
  }
  return tallyOf(seen);
}

const random = seededRandom(1);
const randomWrite = (states) => ({ index: random(states), value: random(1000) });

export const diamonds = {
  params: { height: 8, width: 4, writes: 200 },
  expected: ({ height, width, writes }) =>
    watched(writes, (value) => {
      for (let level = 0; level < height; level++) {
        value = total(times(width, (i) => value + i)) % 10007;
      }
      return [value];
    }),
};

const workloads = [
  {
    name: 'one-effect',
    about: 'a write to a state that one effect reads',
    params: { writes: 2000 },
    ops: 2000,
    expected: ({ writes }) => watched(writes, (value) => [value]),
  },
  {
    name: 'deep-chain',
    about: 'a write through 100 derivations in a row',
    params: { depth: 100, writes: 100 },
    ops: 100,
    expected: ({ depth, writes }) => watched(writes, (value) => [value + depth]),
  },
  {
    name: 'wide-fan-out',
    about: 'a write to 200 derivations, each with an effect',
    params: { width: 200, writes: 25 },
    ops: 25,
    expected: ({ width, writes }) => watched(writes, (value) => times(width, (i) => value + i)),
  },
  {
    name: 'diamonds',
    about: 'a write through 8 stacked diamonds, each 4 wide',
    ops: 200,
    ...diamonds,
  },
  {
    name: 'layered-grid',
    about: 'a batch of 4 writes to 8 layers of 100 derivations, each reading 3 of the layer above',
    params: { width: 100, layers: 8, batches: times(20, () => times(4, () => randomWrite(100))) },
    ops: 20,
    expected({ width, layers, batches }) {
      const states = times(width, () => 0);
      return watched(batches.length, (step) => {
        for (const { index, value } of batches[step]) states[index] = value;
        let row = states;
        for (let layer = 0; layer < layers; layer++) {
          row = row.map((_, i, above) => total(times(3, (k) => above[(i + k) % width])) % 10007);
        }
        return row;
      });
    },
  },
  {
    name: 'switching-dependencies',
    about: 'a write to one of 20 states, whose values choose what 100 derivations read',
    params: { states: 20, width: 100, script: times(200, () => randomWrite(20)) },
    ops: 200,
    expected({ states, width, script }) {
      const values = times(states, () => 0);
      return watched(script.length, (step) => {
        values[script[step].index] = script[step].value;
        return times(width, (i) => {
          const first = values[i % states] + i;
          return total(times(3, (k) => values[(first + k) % states]));
        });
      });
    },
  },
  {
    name: 'unchanged-value',
    about: 'a write above 400 derivations and 100 effects, behind a value that 99% of writes keep',
    params: { width: 100, depth: 4, period: 100, writes: 200 },
    ops: 200,
    expected: ({ width, depth, period, writes }) =>
      watched(writes, (value) => times(width, (i) => Math.floor(value / period) + depth * i)),
  },
  {
    name: 'unwatched-reads',
    about: 'a write to one of 25 states, then 4 reads of their two-level sum, with no effect',
    params: { groups: 5, size: 5, reads: 4, script: times(500, () => randomWrite(25)) },
    ops: 500,
    expected({ groups, size, reads, script }) {
      const values = times(groups * size, () => 0);
      const pass = () =>
        script.flatMap(({ index, value }) => {
          values[index] = value;
          return times(reads, () => total(values));
        });
      pass();
      return tallyOf(pass());
    },
  },
  {
    name: 'create-and-dispose',
    about: 'making a state, a derivation and an effect, 500 at a time, and disposing of them',
    params: { size: 500 },
    ops: 500,
    expected: ({ size }) => tallyOf(times(size, (i) => i + 1)),
  },
];

export default {
  title: 'Signals',
  order: 10,
  libraries: ['lockstep', 'alien', 'preact', 'mobx'],
  workloads,
  targets: [
    meanRatio({ what: 'signals', peer: 'alien', workloads, limit: 1 }),
    worstRatio({ what: 'signals', peer: 'alien', workloads, limit: 1.3 }),
  ],
};
