// Random turns over a channel that drops, delays, repeats and reorders in both directions, with
// restarts of the server. The oracle is the history of the sources themselves.
import fc from 'fast-check';
import {
  batch,
  derived,
  effect,
  model,
  scope,
  state,
  StateList,
  StateMap,
  StateSet,
  Subject,
} from 'rx-lockstep';
import { combineLatest } from 'rx-lockstep/operators';
import { expose } from 'rx-lockstep/remote';
import { map } from 'rxjs';
import { describeGraph, programs, World } from '../models/graphs';
import { groups } from '../models/support';
import { settings } from '../properties/settings';
import { connect, HEARTBEAT, NO_ERRORS, useFakeHeartbeats } from './support';

useFakeHeartbeats();

const turn = fc.record({
  edits: programs({ json: true }).map((steps) => steps.slice(0, 2)),
  splice: fc.tuple(fc.nat(4), fc.nat(2), fc.array(fc.nat(9), { maxLength: 3 })),
  key: fc.nat(4),
  events: fc.nat(3),
});
const mishap = fc.record({
  from: fc.constantFrom('server', 'server', 'reader'),
  fate: fc.constantFrom('deliver', 'deliver', 'deliver', 'drop', 'repeat'),
  place: fc.constantFrom(0, 0, 0, 1, 2, 5),
});
const action = fc.oneof(
  { arbitrary: fc.record({ turn }), weight: 6 },
  { arbitrary: fc.record({ mishap }), weight: 16 },
  { arbitrary: fc.constant('heartbeat'), weight: 2 },
  { arbitrary: fc.constant('restart'), weight: 1 },
);

function application() {
  const world = new World(model);
  const [list, events] = [new StateList<number>(), new Subject<number>()];
  const sources = {
    turns: state(0),
    board: world.root,
    list,
    sorted: list.sortBy((n) => n),
    total: derived(() => list.reduce((a, b) => a + b, 0)),
    map: new StateMap<number, number>(),
    set: new StateSet<number>(),
    events,
    negated: events.pipe(map((n) => -n)),
  };
  let emitted = 0;
  const play = ({ edits, splice: [at, count, items], key, events: times }) =>
    batch(() => {
      sources.turns.value++;
      for (const step of edits) world.run(step, groups);
      list.splice(at, count, ...items);
      if (count === 0) sources.map.delete(key);
      else sources.map.set(key, at);
      if (!sources.set.delete(key)) sources.set.add(key);
      for (let i = 0; i < times; i++) events.next(++emitted);
    });
  return { sources, play, emitted: () => emitted };
}

const picture = ({ board, list, sorted, total, map, set }) =>
  describeGraph([board, [...list], [...sorted], total.value, [...map], [...set]]);

async function check(actions, maxBacklog) {
  const { sources, play, emitted } = application();
  const history = [picture(sources)];
  const connected = await connect(sources, { maxBacklog });
  const { wire, twins, errors } = connected;
  let { serving } = connected;

  const shown: [number, string][] = [];
  const heard: [number, number][] = [];
  /** The number of the latest event, as the reader can work it out. `NaN` after a restart. */
  let reckoned = 0;
  const miscounts = [];
  const watching = scope(() => effect(() => void shown.push([twins.turns.value, picture(twins)])));
  combineLatest([twins.events, twins.negated]).subscribe((pair: any) => heard.push(pair));
  twins.events.gaps.subscribe((missed) => (reckoned += missed));
  twins.events.subscribe((n) => {
    if (n !== reckoned + 1 && !Number.isNaN(reckoned)) miscounts.push([reckoned, n]);
    reckoned = n;
  });

  for (const next of actions) {
    if (next === 'heartbeat') jest.advanceTimersByTime(HEARTBEAT);
    else if (next === 'restart') {
      serving.unsubscribe();
      serving = expose(wire.server, sources, { maxBacklog });
    } else if (next.turn) {
      play(next.turn);
      history.push(picture(sources));
    } else {
      const { from, fate, place } = next.mishap;
      const { outbox } = wire[from];
      const index = place % outbox.length;
      const texts = fate === 'repeat' ? outbox.slice(index, index + 1) : outbox.splice(index, 1);
      if (fate !== 'drop') wire[from === 'server' ? 'toReader' : 'toServer'](...texts);
    }
  }
  wire.flush();
  wire.heartbeat(2);

  const turns = shown.map(([number]) => number);
  const numbers = heard.map(([n]) => n);
  const ascending = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);
  expect(shown).toEqual(turns.map((number) => [number, history[number]]));
  expect(turns.toSorted((a, b) => a - b)).toEqual(turns);
  expect(heard).toEqual(ascending(numbers).map((n) => [n, -n]));
  expect(miscounts).toEqual([]);
  expect([emitted(), NaN]).toContainEqual(reckoned);
  expect([turns.at(-1), twins.connection.value]).toEqual([history.length - 1, 'live']);
  expect(await errors()).toEqual(NO_ERRORS);

  for (const each of [watching, serving, twins.connection]) each.unsubscribe();
  return { skipped: history.length - new Set(turns).size, heard: heard.length };
}

test('a reader shows only whole turns, in order, accounts for each event, and catches up', async () => {
  const totals = { skipped: 0, heard: 0 };
  const actions = fc.array(action, { maxLength: 80, size: 'max' });
  await fc.assert(
    fc.asyncProperty(actions, fc.constantFrom(2000, 1e6), async (...inputs) => {
      const { skipped, heard } = await check(...inputs);
      totals.skipped += skipped;
      totals.heard += heard;
    }),
    settings(200),
  );
  // Both ways of moving on were taken: by turns, and by snapshots.
  expect(Math.min(totals.skipped, totals.heard)).toBeGreaterThan(100);
}, 600_000);
