import { seededRandom, tallyOf, times } from '../../harness/data.mjs';
import { worstValue } from '../../harness/targets.mjs';
import { driftMeter } from '../memory/meters.mjs';

const EVENTS = 5000;
/** Moves between two drags, which nobody should hear. */
const HOVERS = 2;

/** Whole drags of `moves` moves each. With `escapes`, every second one is cancelled, not released. */
function scriptOf({ moves, escapes = false }) {
  const random = seededRandom(moves);
  const event = (kind) => ({ kind, value: random(100) });
  return times(EVENTS / (moves + HOVERS + 2), (drag) => [
    event('down'),
    ...times(moves, () => event('move')),
    event(escapes && drag % 2 === 1 ? 'escape' : 'up'),
    ...times(HOVERS, () => event('move')),
  ]).flat();
}

/** Each move of a drag gives the pointer's position: where it went down, plus the moves since. */
function expected(params) {
  const positions = [];
  let position = null;
  for (const { kind, value } of scriptOf(params)) {
    if (kind === 'down') position = value;
    else if (kind !== 'move') position = null;
    else if (position !== null) positions.push((position += value));
  }
  return tallyOf(positions);
}

/** Builds a drag on four of a library's subjects, and returns a run that plays the script to it. */
export const playing = (Subject, dragOf) => (params, tally) => {
  const [down, move, up, escape] = times(4, () => new Subject());
  const sources = { down, move, up, escape };
  const script = scriptOf(params).map(({ kind, value }) => ({ subject: sources[kind], value }));
  dragOf(sources).subscribe((position) => {
    tally.sum += position;
    tally.count++;
  });
  return () => {
    for (const { subject, value } of script) subject.next(value);
  };
};

const drag = (name, about, params) => ({
  name,
  about,
  params,
  builder: params.escapes ? 'cancellable-drag' : 'drag',
  ops: EVENTS,
  expected,
});

const drags = [
  drag('short-drag', 'a pointer event, in drags of 16 moves', { moves: 16 }),
  drag('long-drag', 'a pointer event, in drags of 496 moves', { moves: 496 }),
  drag('cancellable-drag', 'a pointer event, in drags of 96 moves that Escape may end', {
    moves: 96,
    escapes: true,
  }),
];

const drifts = drags.map((workload) => ({
  ...workload,
  name: `${workload.name}-heap`,
  about: `heap growth over 1 million events of ${workload.name}`,
  meter: driftMeter,
  total: 1_000_000,
  libraries: ['lockstep'],
}));

// One drag of a million moves: a loop that kept something per pass would give it back on release.
drifts.push({
  name: 'endless-drag-heap',
  about: 'heap growth over 1 million moves of a drag that is never released',
  builder: 'endless-drag',
  params: { moves: EVENTS },
  ops: EVENTS,
  expected: ({ moves }) => tallyOf(times(moves, (i) => (i % 2 === 0 ? 1 : 0))),
  meter: driftMeter,
  total: 1_000_000,
  libraries: ['lockstep'],
});

export default {
  title: 'Flows',
  order: 30,
  libraries: ['lockstep', 'rxjs'],
  workloads: [...drags, ...drifts],
  targets: [
    // Room for compiled code. A leak of one pointer per event would be 8 MB.
    worstValue({
      title: 'heap growth of a flow over a million events',
      workloads: drifts,
      limit: 250_000,
      unit: 'B',
    }),
  ],
};
