import { tallyOf, times, total } from '../../harness/data.mjs';
import { worstRatio } from '../../harness/targets.mjs';

const COUNT = 1000;
const params = { count: COUNT };
const upTo = (count) => times(count, (i) => i);
const eachNumber = ({ count }) => tallyOf(upTo(count));
const sumPlusEachStep = ({ count, steps }) => tallyOf(times(steps, (i) => total(upTo(count)) + i));

const workloads = [
  ['read-field', 'an untracked read of a field'],
  ['read-nested', 'an untracked read of a field three objects down'],
  ['read-index', 'an untracked read of an array item by index, and of its field'],
  ['write-unwatched', 'a write to a field that nothing watches, and a read of it'],
  ['write-watched', 'a write to a nested field that one effect reads'],
  ['write-subtree', 'replacing a nested object that one effect reads through'],
  ['add-and-delete-key', 'adding a key, reading it and deleting it'],
  ['push-and-pop', 'pushing an object, reading it and popping it, under an effect on the length'],
  ['create', 'making a model of three objects and an array, and reading one field'],
  ['create-and-read', 'making that model, and reading into all of its objects'],
  ['create-and-watch', 'making that model and an effect that reads into all of its objects'],
]
  .map(([name, about]) => ({ name, about, params, ops: COUNT, expected: eachNumber }))
  .concat(
    [
      ['tracked-objects', 'one of 1,000 objects, in an effect that sums a field with for…of'],
      ['tracked-numbers', 'one of 1,000 numbers, in an effect that sums them with reduce'],
      ['tracked-keys', 'one of 1,000 keys, in an effect that sums an object by Object.keys'],
    ].map(([name, about]) => ({
      name,
      about,
      params: { count: COUNT, steps: 10 },
      ops: COUNT * 10,
      expected: sumPlusEachStep,
    })),
  );

export default {
  title: 'Models',
  order: 45,
  libraries: ['lockstep', 'mobx'],
  workloads,
  targets: [worstRatio({ what: 'model', peer: 'mobx', workloads, limit: 1 })],
};
