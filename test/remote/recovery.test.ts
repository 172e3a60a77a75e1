import { batch, model, state, StateList, StateMap, Subject } from 'rx-lockstep';
import { expose, mirror } from 'rx-lockstep/remote';
import { seenBy } from '../models/support';
import { record } from '../support/record';
import { connect, HEARTBEAT, NO_ERRORS, useFakeHeartbeats, Wire } from './support';

useFakeHeartbeats();

function counter() {
  const sources = { list: new StateList<number>(), latest: state(0), ticks: new Subject<number>() };
  const tick = (...values: number[]) => {
    for (const n of values) {
      batch(() => [sources.list.push(n), sources.latest.next(n), sources.ticks.next(n)]);
    }
  };
  return { sources, tick };
}

async function following(serverOptions = {}) {
  const { sources, tick } = counter();
  const { twins, ...rest } = await connect(sources, serverOptions);
  const seen = {
    values: seenBy(() => `${twins.list.join('')}:${twins.latest.value}`),
    ticks: record(twins.ticks),
    gaps: record(twins.ticks.gaps),
    states: record(twins.connection),
  };
  return { ...rest, twins, tick, seen };
}

test('a late reader starts from one snapshot, with no earlier event and no gap', async () => {
  const [wire, { sources, tick }] = [new Wire(), counter()];
  expose(wire.server, sources);
  tick(1, 2);
  expect(wire.take()).toHaveLength(1);
  const waiting = mirror<typeof sources>(wire.reader);
  wire.flush();
  const twins = await waiting;
  const seen = [twins.list, twins.ticks, twins.ticks.gaps].map(record);
  tick(3);
  wire.flush();
  expect(seen.map((values) => values.join(' '))).toEqual(['1,2 1,2,3', '3', '']);
});

test('an early reader waits for the server', async () => {
  const wire = new Wire();
  const waiting = mirror<any>(wire.reader);
  wire.heartbeat(50);
  expose(wire.server, { count: state(7) });
  wire.flush();
  expect((await waiting).count).toHaveProperty('value', 7);
});

test('a repeated message is ignored', async () => {
  const { wire, tick, seen } = await following();
  tick(1, 2);
  const [first, second] = wire.take();
  wire.toReader(first, first, second, first);
  expect(seen).toEqual({
    values: [':0', '1:1', '12:2'],
    ticks: [1, 2],
    gaps: [],
    states: ['live'],
  });
});

test('after a lost message the values recover, and the stream says how many it lost', async () => {
  const { wire, tick, seen, errors } = await following();
  tick(1, 2, 3);
  const [first, , third] = wire.take();
  wire.toReader(first, third);
  wire.flush();
  tick(4);
  wire.flush();
  expect(seen).toEqual({
    values: [':0', '1:1', '123:3', '1234:4'],
    ticks: [1, 4],
    gaps: [2],
    states: ['live', 'stale', 'live'],
  });
  expect(await errors()).toEqual(NO_ERRORS);
});

test('a message that overtakes another is not applied before it', async () => {
  const { wire, tick, seen } = await following();
  tick(1, 2);
  wire.toReader(...wire.take().reverse());
  wire.flush();
  expect(seen).toMatchObject({ values: [':0', '1:1', '12:2'], ticks: [1], gaps: [1] });
});

test('a heartbeat finds the loss of the last message, and of a snapshot', async () => {
  const { wire, tick, seen } = await following();
  tick(1);
  wire.take();
  jest.advanceTimersByTime(HEARTBEAT);
  wire.toServer(...wire.reader.outbox.splice(0));
  wire.toReader(...wire.take());
  wire.toServer(...wire.reader.outbox.splice(0));
  expect(wire.take().join()).toContain('"snapshot"');
  wire.heartbeat();
  expect(seen).toMatchObject({
    values: [':0', '1:1'],
    gaps: [1],
    states: ['live', 'stale', 'live'],
  });
});

test('silence makes it stale, and an answer live, with no snapshot', async () => {
  const { wire, twins, seen } = await following();
  wire.heartbeat(10);
  jest.advanceTimersByTime(3 * HEARTBEAT);
  expect(twins.connection.value).toBe('live');
  jest.advanceTimersByTime(HEARTBEAT);
  expect(twins.connection.value).toBe('stale');
  wire.flush();
  expect(seen).toEqual({ values: [':0'], ticks: [], gaps: [], states: ['live', 'stale', 'live'] });
});

test('a snapshot disturbs only what has changed', async () => {
  const sources = {
    point: state({ x: 1 }),
    board: model({ cards: [{}] }),
    quiet: new Subject(),
    map: new StateMap(Object.entries({ a: 1, b: 2, c: 3 })),
  };
  const { wire, twins } = await connect(sources);
  const [point, card] = [twins.point.value, twins.board.cards[0]];
  const [gaps, deltas] = [record(twins.quiet.gaps), record(twins.map.deltas)];
  sources.map.delete('b');
  wire.take();
  wire.heartbeat();
  expect(twins.point.value).toBe(point);
  expect(twins.board.cards[0]).toBe(card);
  expect([gaps, deltas]).toEqual([[], [[{ type: 'delete', key: 'b', previous: 2 }]]]);
});

describe('a restarted server', () => {
  test('is followed, with a gap of unknown size, and the old one is not heard again', async () => {
    const { wire, tick, seen, serving } = await following();
    tick(1, 2);
    wire.toServer('{"lockstep":1,"type":"ask","id":1}');
    const old = wire.take();
    wire.toReader(old[0]);
    serving.unsubscribe();
    wire.flush();
    expect(seen.states.at(-1)).toBe('stale');

    const next = counter();
    next.tick(7);
    expose(wire.server, { ...next.sources, added: next.sources.latest });
    wire.flush();
    wire.toReader(...old);
    next.tick(8);
    wire.flush();
    expect(seen).toMatchObject({
      values: [':0', '1:1', '7:7', '78:8'],
      ticks: [1, 8],
      gaps: [undefined],
    });
    expect(seen.states.at(-1)).toBe('live');
  });

  test('that lacks a source is refused, once, and changes nothing', async () => {
    const { wire, seen, serving, errors } = await following();
    serving.unsubscribe();
    expose(wire.server, { ...counter().sources, latest: state(5), list: state([]) });
    wire.heartbeat(3);
    expect(seen).toEqual({ values: [':0'], ticks: [], gaps: [], states: ['live', 'stale'] });
    expect((await errors()).reader).toEqual([
      expect.stringContaining('no longer exposes a list as "list"'),
    ]);
  });
});

describe('a slow reader', () => {
  const maxBacklog = 20_000;
  const many = Array.from({ length: 5000 }, (_, i) => i + 1);

  test('costs no more than maxBacklog, and then catches up', async () => {
    const { wire, tick, twins, seen } = await following({ maxBacklog });
    tick(...many);
    expect(wire.server.outbox.join('').length).toBeLessThan(maxBacklog);
    wire.flush();
    expect(twins.list.value).toEqual(many);
    expect(seen.gaps).toEqual([many.length - seen.ticks.length]);
    expect(seen.states).toEqual(['live', 'stale', 'live']);
  });

  test('cannot pile up snapshots by asking', async () => {
    const { wire } = await following({ maxBacklog });
    wire.toServer(...many.map((id) => `{"lockstep":1,"type":"ask","id":${id}}`));
    const snapshots = wire.take().filter((text) => text.includes('"snapshot"'));
    expect(snapshots.join('').length).toBeLessThan(maxBacklog);
  });

  test('catches up even if the whole backlog is lost', async () => {
    const { wire, tick, twins } = await following({ maxBacklog });
    tick(...many);
    wire.take();
    wire.heartbeat();
    expect(twins.latest.value).toBe(many.length);
  });

  test('is none that keeps up, however much it reads', async () => {
    const { wire, tick, twins } = await following({ maxBacklog });
    const ticks = record(twins.ticks);
    for (const n of many.slice(0, 1000)) {
      tick(n);
      if (n % 20 === 0) wire.flush();
    }
    expect(ticks).toHaveLength(1000);
  });
});
