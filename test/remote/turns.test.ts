import {
  batch,
  BehaviorSubject,
  derived,
  effect,
  listView,
  model,
  patches,
  scope,
  snapshot,
  state,
  StateList,
  StateMap,
  StateSet,
  Subject,
  transaction,
} from 'rx-lockstep';
import { bounds, combineLatest, share, withLatestFrom } from 'rx-lockstep/operators';
import { expose, mirror } from 'rx-lockstep/remote';
import { recordTurns } from 'rx-lockstep/testing';
import * as stock from 'rxjs';
import { filter, map } from 'rxjs';
import { seenBy } from '../models/support';
import { record, reportedBy, thrownBy } from '../support/record';
import { connect, NO_ERRORS, useFakeHeartbeats, Wire } from './support';

useFakeHeartbeats();

describe('one turn is one message, and arrives as one turn', () => {
  test('a path and its box are never a mixed pair, in a join or in an effect', async () => {
    const path = new StateList([{ x: 1, y: 0 }]);
    const { wire, twins } = await connect({ path, box: path.pipe(bounds()) });
    const joined = record(
      combineLatest([twins.path, twins.box], (points: any, box: any) => [points.length, box.width]),
    );
    const seen = seenBy(() => [twins.path.length, twins.box.value.width]);
    path.push({ x: 4, y: 0 });
    path.push({ x: 9, y: 0 });
    expect(wire.server.outbox).toHaveLength(2);
    wire.flush();
    const pairs = [
      [1, 0],
      [2, 3],
      [3, 8],
    ];
    expect([joined, seen]).toEqual([pairs, pairs]);
  });

  test('what subscribers and effects write travels with the write that caused it', async () => {
    const [clicks, bySubscriber, byEffect] = [new Subject<number>(), state(0), state(0)];
    const { wire, twins } = await connect({ clicks, bySubscriber, byEffect });
    clicks.subscribe(bySubscriber);
    effect(() => void (byEffect.value = bySubscriber.value * 10));
    const seen = record(twins.clicks.pipe(withLatestFrom(twins.bySubscriber, twins.byEffect)));
    clicks.next(2);
    expect(wire.server.outbox).toHaveLength(1);
    wire.flush();
    expect(seen).toEqual([[2, 2, 20]]);
  });

  test('a failed transaction, and a turn that changes nothing exposed, send nothing', async () => {
    const [count, events, board] = [state(0), new Subject<number>(), model({ n: 0 })];
    const { wire } = await connect({ count, events, board });
    thrownBy(() =>
      transaction(() => {
        count.value = board.n = 1;
        events.next(1);
        throw new Error('no');
      }),
    );
    state(0).value = 1;
    expect(wire.take()).toEqual([]);
  });

  const related = {
    'a multiple': (n) => n.pipe(map((v: number) => v * 10)),
    'a filter': (n) => n.pipe(filter((v: number) => v % 2 === 0)),
    'a share': (n) => n.pipe(map(String), share()),
    'a join': (n) => combineLatest([n, n.pipe(map(String))]),
  };
  describe.each(Object.entries(related))('a stream and %s of it', (_, derive) => {
    test.each(['first', 'second'])('stay paired through a batch, exposed %s', async (place) => {
      const n = new Subject<number>();
      const other = derive(n);
      const { wire, twins } = await connect(place === 'first' ? { n, other } : { other, n });
      const [here, there] = [{ n, other }, twins].map((side) =>
        recordTurns(combineLatest([side.n, side.other])),
      );
      n.next(0);
      batch(() => [1, 2, 3, 4].forEach((v) => n.next(v)));
      expect(wire.server.outbox).toHaveLength(2);
      wire.flush();
      expect(here.turns.map((turn) => turn.length)).toEqual([1, 4]);
      expect(there.turns).toEqual(here.turns);
    });
  });

  test('several answers to one write stay paired with what follows from each', async () => {
    const n = new Subject<number>();
    const each = n.pipe(
      stock.mergeMap((v) => [v, v + 1]),
      share(),
    );
    const sources = { each, minus: each.pipe(map((v) => -v)), n };
    const { wire, twins } = await connect(sources);
    const seen = record(combineLatest([twins.each, twins.minus, twins.n]));
    n.next(1);
    n.next(5);
    wire.flush();
    expect(seen).toEqual([
      [1, -1, 1],
      [2, -2, 1],
      [5, -5, 5],
      [6, -6, 5],
    ]);
  });

  test('an effect runs once for a turn of several steps', async () => {
    const [n, count] = [new Subject<number>(), state(0)];
    const { wire, twins } = await connect({ n, count });
    const latest = state(0);
    twins.n.subscribe(latest);
    const seen = seenBy(() => [latest.value, twins.count.value]);
    batch(() => [1, 2].forEach((v) => (n.next(v), count.value++)));
    wire.flush();
    expect(seen).toEqual([
      [0, 0],
      [2, 2],
    ]);
  });

  test("a reader's failing effect is reported the RxJS way, and the turn stands", async () => {
    const count = state(0);
    const { wire, twins, errors } = await connect({ count });
    const failure = new Error('in an effect');
    effect(() => {
      if (twins.count.value === 1) throw failure;
    });
    count.value = 1;
    expect(reportedBy(() => wire.flush())).toEqual([failure]);
    expect([twins.count.value, twins.connection.value]).toEqual([1, 'live']);
    expect(await errors()).toEqual(NO_ERRORS);
  });
});

test('each reader of a signal gets its value, also one that was changed in place', async () => {
  const [point, other] = [state({ x: 0 }, { equals: () => false }), state({ x: 0 })];
  const readers = [await connect({ point, other }), await connect({ other, point })];
  for (const x of [1, 2]) {
    batch(() => {
      other.value = { x: -x };
      point.update((same) => Object.assign(same, { x }));
    });
    for (const { wire, twins } of readers) {
      wire.flush();
      expect([twins.point.value, twins.other.value]).toEqual([{ x }, { x: -x }]);
    }
  }
});

describe('each kind of source', () => {
  test('a BehaviorSubject, ours or stock, is a signal', async () => {
    const sources = { ours: new BehaviorSubject(1), theirs: new stock.BehaviorSubject(2) };
    const { wire, twins } = await connect(sources);
    const seen = seenBy(() => twins.ours.value + twins.theirs.value);
    batch(() => [sources.ours.next(10), sources.theirs.next(20)]);
    wire.flush();
    expect(seen).toEqual([3, 30]);
  });

  test("a signal's error is its twin's, and both recover", async () => {
    const n = state(1);
    const inverse = derived(() => {
      if (n.value === 0) throw new RangeError('zero');
      return 1 / n.value;
    });
    const { wire, twins } = await connect({ inverse });
    n.value = 0;
    wire.flush();
    expect(thrownBy(() => twins.inverse.value)).toMatchObject({
      name: 'RangeError',
      message: 'zero',
    });
    n.value = 4;
    wire.flush();
    expect(twins.inverse.value).toBe(0.25);
  });

  test('streams keep equal events, complete and fail, also for a late reader', async () => {
    const [done, failing] = [new Subject<number>(), new Subject<number>()];
    const { wire, twins } = await connect({ done, failing, over: stock.of(1) });
    const seen = [twins.done, twins.failing, twins.over].map(record);
    done.next(1);
    done.next(1);
    done.complete();
    failing.error('broken');
    wire.flush();
    expect(seen).toEqual([[1, 1, 'complete'], [{ error: new Error('broken') }], ['complete']]);
  });

  test('collections and models travel as their changes, whatever their size', async () => {
    const ids = Array.from({ length: 2000 }, (_, i) => i);
    const sources = {
      list: new StateList(ids),
      map: new StateMap(ids.map((i) => [i, 'a'] as const)) as StateMap<number, string>,
      set: new StateSet(ids),
      board: model({ cards: ids.map((id) => ({ id })) }),
    };
    const { wire, twins } = await connect(sources);
    const deltas = [twins.list.deltas, twins.map.deltas, twins.set.deltas, patches(twins.board)];
    const seen = deltas.map(record);
    batch(() => {
      sources.list.splice(5, 1, -5);
      sources.map.set(7, 'b');
      sources.set.delete(9);
      sources.board.cards[3].id = -3;
    });
    expect(wire.server.outbox.join().length).toBeLessThan(300);
    wire.flush();
    expect(seen).toEqual([
      [[{ index: 5, removed: [5], added: [-5] }]],
      [[{ type: 'update', key: 7, value: 'b', previous: 'a' }]],
      [[{ type: 'delete', value: 9 }]],
      [[{ op: 'replace', path: ['cards', 3, 'id'], oldValue: 3, value: -3 }]],
    ]);
  });

  test('a view that fails holds the reader back until it recovers', async () => {
    const list = new StateList([1]);
    const inverses = list.map((n) => {
      if (n === 0) throw new Error('zero');
      return 1 / n;
    });
    const { wire, twins, errors } = await connect({ list, inverses });
    const seen = seenBy(() => [twins.list.value, twins.inverses.value]);
    list.push(0);
    wire.flush();
    expect(twins.connection.value).toBe('stale');
    expect((await errors()).server).toEqual([
      'expose() cannot send "inverses", because reading it fails: zero',
    ]);
    list.set(1, 2);
    wire.flush();
    list.shift();
    wire.flush();
    expect(seen.map(String)).toEqual(['1,1', '1,2,1,0.5', '2,0.5']);
  });

  test("a model's twin keeps shared objects and cycles, and serves as a model", async () => {
    const board = model<any>({ cards: [{ due: new Date(5) }], chosen: new Set() });
    board.cards[0].board = board;
    board.chosen.add(board.cards[0]);
    const { twins } = await connect({ board });
    const [card] = twins.board.cards;
    expect(card.board).toBe(twins.board);
    expect(twins.board.chosen.has(card)).toBe(true);
    expect(snapshot(twins.board)).toEqual(snapshot(board));
    expect(listView(twins.board.cards).length).toBe(1);
  });

  test('no twin can be written to', async () => {
    const { twins } = await connect({
      count: state(0),
      events: new Subject(),
      list: new StateList([1, 2]),
      map: new StateMap([[1, 1]]),
      set: new StateSet([1]),
      board: model({ cards: [{ n: 1 }], tags: new Set() }),
    });
    const writes = [
      () => (twins.count.value = 1),
      () => twins.list.push(3),
      () => twins.list.reverse(),
      () => twins.map.set(1, 2),
      () => twins.set.clear(),
      () => twins.board.cards[0].n++,
      () => twins.board.cards.pop(),
      () => twins.board.tags.add('a'),
    ];
    for (const write of writes) expect(write).toThrow(/read-only/);
    expect(twins.events.next).toBeUndefined();
    expect(twins.list.value).toEqual([1, 2]);
    expect(snapshot(twins.board)).toEqual({ cards: [{ n: 1 }], tags: new Set() });
  });
});

test('one channel carries both ways, so writes go back as a stream', async () => {
  const wire = new Wire();
  const [requests, total] = [new Subject<number>(), state(0)];
  expose(wire.reader, { requests });
  expose(wire.server, { total });
  const waiting = Promise.all([
    mirror<{ requests: typeof requests }>(wire.server),
    mirror<{ total: typeof total }>(wire.reader),
  ]);
  wire.flush();
  const [client, server] = await waiting;
  client.requests.subscribe((n) => (total.value += n));
  requests.next(2);
  requests.next(3);
  wire.flush();
  expect(server.total.value).toBe(5);
});

describe('the end', () => {
  test('of a mirror keeps the values, completes the streams, and lets go of the channel', async () => {
    const [count, events] = [state(1), new Subject()];
    const { wire, twins } = await connect({ count, events });
    const seen = [twins.connection, twins.events, twins.events.gaps].map(record);
    twins.connection.unsubscribe();
    count.value = 2;
    wire.flush();
    expect(seen).toEqual([['live', 'closed'], ['complete'], ['complete']]);
    expect([twins.count.value, wire.reader.eventNames(), jest.getTimerCount()]).toEqual([1, [], 0]);
  });

  test('of a mirror leaves the server to the next one', async () => {
    const count = state(1);
    const { wire, twins } = await connect({ count });
    twins.connection.unsubscribe();
    count.value = 2;
    wire.flush();
    const waiting = mirror<{ count: typeof count }>(wire.reader);
    wire.flush();
    expect((await waiting).count.value).toBe(2);
  });

  test('of the channel ends both sides', async () => {
    const events = new Subject();
    const { wire, twins, serving } = await connect({ events });
    wire.server.emit('close');
    wire.reader.emit('close');
    expect([serving.closed, events.observed, twins.connection.value]).toEqual([
      true,
      false,
      'closed',
    ]);
    expect([wire.server.eventNames(), wire.reader.eventNames()]).toEqual([[], []]);
  });

  test('of a scope ends what was made in it', async () => {
    const [wire, events] = [new Wire(), new Subject()];
    let waiting;
    const owner = scope(() => {
      expose(wire.server, { events });
      waiting = mirror(wire.reader);
    });
    wire.flush();
    const { connection } = await waiting;
    owner.unsubscribe();
    expect([events.observed, connection.value]).toEqual([false, 'closed']);
  });

  test('before the first snapshot rejects the promise', async () => {
    const [closing, controller] = [new Wire(), new AbortController()];
    const closed = mirror(closing.reader);
    const aborted = mirror(new Wire().reader, { signal: controller.signal });
    let unowned;
    scope(() => (unowned = mirror(new Wire().reader))).unsubscribe();
    closing.reader.emit('close');
    controller.abort(new Error('too slow'));
    await expect(closed).rejects.toThrow('no snapshot before its channel closed');
    await expect(aborted).rejects.toThrow('too slow');
    await expect(unowned).rejects.toThrow('no snapshot before its scope ended');
    await expect(mirror(closing.reader, { signal: controller.signal })).rejects.toThrow('too slow');
    expect(jest.getTimerCount()).toBe(0);
  });
});
