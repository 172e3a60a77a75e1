import { tallyOf, times, total } from '../../harness/data.mjs';
import { growthRatio, worstRatio } from '../../harness/targets.mjs';

const [FEW, MANY] = [10_000, 100_000];
const STEPS = 50;
const KEYS = 1000;

// A list holds the points x = 0 ... size - 1. A step appends a point beyond them, and removes it
// again, so that every run starts alike. The tally has what the watcher saw after each write.
const afterAppend = {
  bounds: (size) => [size, size - 1],
  map: (size) => [2 * size, 2 * (size - 1)],
  filter: (size) => [size / 2 + 1, size / 2],
  sortBy: (size) => [size + 1, size],
  aggregate: (size) => [(size * (size + 1)) / 2, (size * (size - 1)) / 2],
  'live-filter': (size) => [size / 2 + 1, size / 2],
};

const listWorkload = (name, size, about, seen, params) => ({
  name: `${name}-${size}`,
  about: `${about}, at ${size.toLocaleString('en')} points`,
  builder: name,
  libraries: ['lockstep'],
  params: { size, steps: STEPS, ...params },
  ops: 2 * STEPS,
  expected: () => tallyOf(times(STEPS, () => seen).flat()),
});

const atBothSizes = (make) => [make(FEW), make(MANY)];

const appends = Object.entries(afterAppend).map(([view, seen]) =>
  atBothSizes((size) => ({
    ...listWorkload(`append-${view}`, size, `an append or its removal under ${view}`, seen(size), {
      view,
    }),
    builder: 'append',
  })),
);

const removals = atBothSizes((size) =>
  listWorkload(
    'remove-bounds',
    size,
    'removing the outermost point from the middle, or putting it back, under bounds',
    [size - 1, 2 * size],
  ),
);

const toggles = atBothSizes((size) =>
  listWorkload('toggle-filter', size, "a write to one item's signal, which a filter reads", [
    size / 2 - 1,
    size / 2,
  ]),
);

const recomputing = atBothSizes((size) =>
  listWorkload(
    'recompute-bounds',
    size,
    'an append or its removal in a plain array, which bounds scans again',
    afterAppend.bounds(size),
  ),
);

const keys = times(KEYS, (i) => `key${i}`);
const sumOfKeys = total(times(KEYS, (i) => i));
const maps = [
  ['map-create', 'making a map of 10 entries', { sum: 10 * KEYS, count: KEYS }],
  ['map-read', 'a get, outside any effect', { sum: sumOfKeys, count: KEYS }],
  ['map-tracked-read', 'a get in an effect that reads 1,000 keys', { sum: sumOfKeys, count: KEYS }],
  ['map-iterate', "one entry's share of a loop over 1,000", { sum: sumOfKeys, count: KEYS }],
  ['map-write', 'two writes to a key that nobody watches', { sum: sumOfKeys, count: 1 }],
  [
    'map-watched-write',
    'two writes to a key that one effect reads',
    { sum: sumOfKeys - KEYS, count: 2 * KEYS },
  ],
  [
    'map-add-delete',
    'deleting and adding a key that one effect reads',
    { sum: sumOfKeys, count: 2 * KEYS },
  ],
].map(([name, about, tally]) => ({
  name,
  about,
  params: { keys },
  ops: KEYS,
  expected: () => tally,
}));

const growing = [...appends, removals, toggles];

export default {
  title: 'Collections',
  order: 40,
  libraries: ['lockstep', 'mobx'],
  workloads: [...growing.flat(), ...recomputing, ...maps],
  targets: [
    growthRatio({
      title: 'append with bounds over recomputing, at 100,000 points',
      small: `recompute-bounds-${MANY}`,
      large: `append-bounds-${MANY}`,
      limit: 0.01,
    }),
    // O(log n) gives 1.25 and O(n) gives 10. The limit leaves room for the shape of a random tree.
    ...growing.map(([small, large]) =>
      growthRatio({
        title: `${large.name} over ${small.name}`,
        small: small.name,
        large: large.name,
        limit: 2,
      }),
    ),
    worstRatio({ what: 'StateMap', peer: 'mobx', workloads: maps, limit: 1 }),
  ],
};
