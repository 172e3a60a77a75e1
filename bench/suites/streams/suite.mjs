import { seededRandom, tallyOf, times, total } from '../../harness/data.mjs';
import { meanRatio, worstRatio } from '../../harness/targets.mjs';

/** The tally of subscribers that together receive `outputs(n)` for each write of n. */
const perWrite = (writes, outputs) => tallyOf(times(writes, outputs).flat());

const random = seededRandom(2);

/** A random walk, as the path after each of its points. Strokes lie apart from each other. */
function stroke(index, length) {
  let point = { x: index * 1000, y: 0 };
  const points = times(length, () => {
    point = { x: point.x + random(11) - 5, y: point.y + random(11) - 5 };
    return point;
  });
  return points.map((_, i) => points.slice(0, i + 1));
}

const span = (values) => Math.max(...values) - Math.min(...values);

export const ladder = {
  expected: ({ height, writes }) => perWrite(writes, (n) => n + height),
};

const shared = {
  params: { subscribers: 4, writes: 1000 },
  ops: 1000,
  expected: ({ subscribers, writes }) => perWrite(writes, (n) => times(subscribers, () => n * 2)),
};

const pipelines = [
  {
    name: 'one-subscriber',
    about: 'a write to a subject with one subscriber',
    params: { subscribers: 1, writes: 5000 },
    builder: 'fan-out',
    ops: 5000,
    expected: ({ writes }) => perWrite(writes, (n) => n),
  },
  {
    name: 'fan-out',
    about: 'a write to a subject with 100 subscribers',
    params: { subscribers: 100, writes: 100 },
    ops: 100,
    expected: ({ subscribers, writes }) => perWrite(writes, (n) => times(subscribers, () => n)),
  },
  {
    name: 'filter-map-scan',
    about: 'a write through filter, map and scan',
    params: { writes: 2000 },
    ops: 2000,
    expected: ({ writes }) => tallyOf(times(writes / 2, (k) => 2 * k * (k + 1))),
  },
  { name: 'share', about: 'a write through map and share to 4 subscribers', ...shared },
  { name: 'share-replay', about: 'the same through shareReplay of one value', ...shared },
  {
    name: 'subscriber-churn',
    about: 'a subscriber joining 100 others through map, and the oldest leaving; a write per 100',
    params: { standing: 100, cycles: 1000 },
    ops: 1000,
    expected: ({ standing, cycles }) =>
      perWrite(cycles / standing, (n) => times(standing, () => n * standing * 2)),
  },
];

const joins = [
  {
    name: 'diamond',
    about: 'a write through two maps that meet in combineLatest',
    params: { writes: 1000 },
    ops: 1000,
    expected: ({ writes }) => perWrite(writes, (n) => n + 1),
  },
  {
    name: 'wide-combine',
    about: 'a write that reaches all 20 inputs of a combineLatest',
    params: { width: 20, writes: 100 },
    ops: 100,
    expected: ({ width, writes }) => perWrite(writes, (n) => total(times(width, (i) => n + i))),
  },
  {
    name: 'wide-combine-independent',
    about: 'a write to one of the 20 unrelated inputs of a combineLatest',
    params: { width: 20, writes: 1000 },
    ops: 1000,
    expected: ({ width, writes }) =>
      perWrite(writes, (n) => total(times(width, (age) => (n - age + writes) % writes))),
  },
  {
    name: 'with-latest-from',
    about: 'an event joined with an unrelated value, which changes before every tenth',
    params: { period: 10, writes: 1000 },
    ops: 1000,
    expected: ({ period, writes }) => perWrite(writes, (n) => n + (n - (n % period))),
  },
  {
    name: 'switch-map',
    about: 'a switch to another of 8 subjects, a write to the one left and 4 to the new one',
    params: { channels: 8, burst: 4, switches: 200 },
    ops: 200,
    expected: ({ burst, switches }) => perWrite(switches, (n) => times(burst, (i) => n + i)),
  },
  {
    name: 'path-and-bounds',
    about: 'a point added to a path of up to 50, drawn with its distinct bounding box',
    params: { paths: times(10, (index) => stroke(index, 50)).flat() },
    ops: 500,
    expected: ({ paths }) =>
      tallyOf(
        paths.map((path) => path.length + span(path.map((p) => p.x)) + span(path.map((p) => p.y))),
      ),
  },
  {
    name: 'ladder',
    about: 'a write through 10 stacked diamonds, each shared',
    params: { height: 10, writes: 20 },
    ops: 20,
    ...ladder,
  },
];

const workloads = [...pipelines, ...joins];

// RxJS is exponential on the ladder, which would swamp any mean.
const dropIn = {
  what: 'drop-in, ladder left out,',
  peer: 'rxjs',
  workloads: workloads.filter(({ name }) => name !== 'ladder'),
};

export default {
  title: 'Streams',
  order: 20,
  libraries: ['lockstep', 'rxjs', 'bacon', 'most'],
  workloads,
  targets: [
    meanRatio({ ...dropIn, limit: 0.5 }),
    worstRatio({ ...dropIn, limit: 1 }),
    worstRatio({
      what: 'filter-map-scan',
      peer: 'most',
      workloads: workloads.filter(({ name }) => name === 'filter-map-scan'),
      limit: 1.5,
    }),
  ],
};
