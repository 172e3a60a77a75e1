import { tallyOf, times } from '../../harness/data.mjs';
import { growthRatio, worstRatio } from '../../harness/targets.mjs';

const SIZES = [1000, 4000];

/** Each job handles all of its items in a run, and tallies the number of each once. */
const atBothSizes = ([name, about, { sizes = SIZES, libraries = ['lockstep'] } = {}]) =>
  sizes.map((size) => ({
    name: `${name}-${size}`,
    about: `${about}, of ${size.toLocaleString('en')}`,
    builder: name,
    libraries,
    params: { size },
    ops: size,
    expected: () => tallyOf(times(size, (i) => i)),
  }));

const BOTH = { libraries: ['lockstep', 'mobx'] };
const LARGE = { sizes: [5000, 20_000] };

const shared = [
  ['map-in-model', 'setting, reading and deleting one key of a Map, under an effect', BOTH],
  ['set-in-model', 'adding, finding and deleting one member of a Set, under an effect', BOTH],
].map(atBothSizes);

const own = [
  [
    'first-read',
    'making one cell of a column, which is then read from its end',
    { sizes: [20_000, 80_000] },
  ],
  ['delete-in-transaction', 'adding one key, and deleting it in a transaction', LARGE],
  ['delete-and-fail', 'deleting one key in a transaction that fails', LARGE],
  ['edit-and-shift', 'pushing one row, editing it and shifting it, under patches'],
  ['parent-pointers', 'pushing and popping one child that points to its parent, under patches'],
  ['cut-sparse', 'writing one item into an array of a billion holes, which is then cut'],
  ['object-keys', 'setting and reading one object key of a StateMap, which is then cleared'],
  ['apply-patches', 'editing one row, and applying its patch to a replica'],
  ['undo-redo', 'editing one row, and undoing, redoing and undoing that'],
  ['optimistic', 'an optimistic edit of one row, reverted after the list is reversed'],
  ['frozen-snapshot', 'editing one card in columns of 50, under a frozen snapshot'],
  ['group-by', 'moving one card of a model to another group of a view'],
  ['typeahead', 'one query of a resource that idles, compares and keeps its data'],
  ['derived-state', 'writing and resetting one derived state'],
].map(atBothSizes);

const jobs = [...shared, ...own];

export default {
  title: 'Editors',
  order: 47,
  libraries: ['lockstep', 'mobx'],
  workloads: jobs.flat(),
  targets: [
    worstRatio({
      what: 'Maps and Sets in a model',
      peer: 'mobx',
      workloads: shared.flat(),
      limit: 1,
    }),
    // The time is for one item, so a linear job gives 1 and a quadratic one gives 4.
    ...jobs.map(([small, large]) =>
      growthRatio({
        title: `${large.name} over ${small.name}`,
        small: small.name,
        large: large.name,
        limit: 2,
      }),
    ),
  ],
};
