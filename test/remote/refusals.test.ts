import fc from 'fast-check';
import {
  batch,
  model,
  snapshot,
  state,
  StateList,
  StateMap,
  StateSet,
  Subject,
  trackable,
} from 'rx-lockstep';
import { expose, mirror } from 'rx-lockstep/remote';
import { seenBy } from '../models/support';
import { settings } from '../properties/settings';
import { record } from '../support/record';
import { connect, NO_ERRORS, useFakeHeartbeats, Wire } from './support';

useFakeHeartbeats();

class Money {}

describe('values', () => {
  test('whatever is plain data arrives as it was', async () => {
    const value = state<unknown>(null);
    const { wire, twins } = await connect({ value });
    const anything = fc.anything({
      key: fc.constantFrom('a', '$', 'v', '__proto__', 'constructor', 'toJSON', '"$"'),
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withSparseArray: true,
      withUnicodeString: true,
    });
    const examples: [unknown][] = [[{ $: 'hole' }], [[{ $: 'hole' }]], [-0], [{ $: undefined }]];
    const arrives = (sent: unknown) => {
      value.value = sent;
      wire.flush();
      expect(fc.stringify(twins.value.value)).toBe(fc.stringify(sent));
    };
    fc.assert(fc.property(anything, arrives), { ...settings(300), examples });
  });

  const cycle: any = {};
  cycle.self = cycle;
  let vast: unknown = 0;
  for (let i = 0; i < 60; i++) vast = [vast, vast];

  test.each([
    [{ rows: [{ onClick() {} }] }, 'it has a function at rows.0.onClick. Send plain data'],
    [Symbol(), 'it has a symbol. '],
    [{ price: new Money() }, 'it has an instance of Money at price. '],
    [new Uint8Array(1), 'it has an instance of Uint8Array. '],
    [cycle, 'it has a cycle, or more than 500 levels, at self.self'],
    [vast, 'more data than fits in a message'],
    [
      'x'.repeat(6000),
      /cannot send a (turn|snapshot) of \d+ characters, because maxMessage is 5000/,
    ],
  ])('one that cannot be sent holds back its whole turn: %#', async (bad, message) => {
    const [value, count] = [state<unknown>('first'), state(0)];
    const { wire, twins, errors } = await connect({ value, count }, { maxMessage: 5000 });
    const seen = seenBy(() => [twins.value.value, twins.count.value]);
    batch(() => [value.next(bad), count.next(1)]);
    wire.heartbeat(3);
    expect(twins.connection.value).toBe('stale');
    const { server, reader } = await errors();
    for (const side of [server, reader]) {
      expect(side[0]).toMatch(message);
      expect(new Set(side).size).toBe(side.length);
    }
    value.value = 'second';
    wire.flush();
    expect(seen).toEqual([
      ['first', 0],
      ['second', 1],
    ]);
  });

  test('an event that cannot be sent is a gap', async () => {
    const events = new Subject<unknown>();
    const { wire, twins, errors } = await connect({ events });
    const seen = [twins.events, twins.events.gaps].map(record);
    events.next(() => {});
    wire.flush();
    events.next(1);
    wire.flush();
    expect(seen).toEqual([[1], [1]]);
    expect((await errors()).server).toEqual([expect.stringContaining('cannot send "events"')]);
  });

  test("a model's error names the place in the model", async () => {
    const board = model<any>({ cards: [{}] });
    const { wire, errors } = await connect({ board });
    board.cards.push({ price: new Money() });
    wire.flush();
    expect((await errors()).server).toEqual([expect.stringContaining('Money at cards.1.price.')]);
  });

  class Card {}
  trackable(Card);
  const getter = {
    tags: new Set(),
    get total() {
      return 0;
    },
  };

  test.each([
    [new StateList([{ run() {} }]), 'a function at run.'],
    [new StateMap([[{}, 1]]), 'an object as a key or a member'],
    [new StateSet([{}]), 'an object as a key or a member'],
    [model(getter), 'the getter "total". Expose a derived()'],
    [model({ cards: new Set([new Card()]) }), 'an instance of Card'],
  ])('a first snapshot that cannot be sent rejects the mirror: %#', (source, message) =>
    expect(connect({ source })).rejects.toThrow(message),
  );

  test('the reader is said to be behind only once it has twins', async () => {
    const value = state<unknown>(0);
    const { wire, errors } = await connect({ value });
    value.value = new Money();
    wire.flush();
    expect((await errors()).reader).toEqual([expect.stringMatching(/^mirror\(\) is behind, /)]);
    await expect(connect({ value })).rejects.toThrow(/^mirror\(\) got no snapshot, because /);
  });

  test('a groupBy view is refused at once, and both cures work', async () => {
    const list = new StateList([1, 2]);
    const groups = list.groupBy((n) => n % 2);
    expect(() => expose(new Wire().server, { groups })).toThrow('"groups", which is a groupBy');
    const { wire, twins } = await connect({ list, odd: groups.get(1) });
    const odd = twins.list.groupBy((n) => n % 2).get(1);
    list.push(3);
    wire.flush();
    expect([odd.join(), twins.odd.join()]).toEqual(['1,3', '1,3']);
  });
});

describe('messages', () => {
  async function served() {
    const sources = {
      count: state(0),
      events: new Subject<number>(),
      list: new StateList([1]),
      map: new StateMap<string, number>(),
      board: model({ n: 0 }),
    };
    const limit = { maxMessage: 50_000 };
    const { twins, wire, errors } = await connect(sources, limit, limit);
    sources.count.value = 1;
    const [turn] = wire.take();
    const [, run, seq] = JSON.parse(turn);
    const seen = [
      seenBy(() => [twins.count.value, twins.list.value, twins.map.value, snapshot(twins.board)]),
      record(twins.events),
    ];
    return { twins, wire, errors, turn, run, seq, seen };
  }

  test.each([
    [{ type: 'turn' }, 'it is not text'],
    ['{"lockstep":1,', 'malformed message: '],
    ['null', 'it has no format version'],
    ['{"type":"ping"}', 'it has no format version'],
    ['{"lockstep":2,"type":"end"}', 'in format 2, because it reads format 1'],
    ['[2,"anything"]', 'in format 2, because it reads format 1'],
    ['{"lockstep":1,"type":"ask"}', 'lacks one of its fields'],
    ['{"lockstep":1,"type":"constructor"}', 'its type is unknown'],
    ['{"lockstep":1,"type":"ping","x":{"$":"Function","v":"1"}}', 'an unknown "$"'],
    [`["$",${'['.repeat(20_000)}${']'.repeat(20_001)}`, 'malformed message: '],
    [' '.repeat(50_001), 'of 50001 characters, because maxMessage is 50000'],
  ])('each side reports a bad one, and goes on: %#', async (bad, message) => {
    const { wire, twins, errors, turn } = await served();
    wire.toReader(bad);
    wire.toServer(bad);
    const reported = [expect.stringContaining(message)];
    expect(await errors()).toEqual({ server: reported, reader: reported });
    expect([wire.take(), wire.reader.outbox, twins.connection.value]).toEqual([[], [], 'live']);
    wire.toReader(turn);
    expect(twins.count.value).toBe(1);
  });

  const [COUNT, EVENTS, LIST, MAP, BOARD] = [0, 1, 2, 3, 4];
  const VALUES = [COUNT, 9, EVENTS, 9];
  const patch = { op: 'replace', path: ['n'], value: 9 };
  const GOOD = [...VALUES, LIST, [[0, 1, [9]]], MAP, [['a', 9]], BOARD, [patch]];
  const pollute = (...path) => [BOARD, [{ op: 'add', path, value: true }]];

  test.each([
    [[[...VALUES, 5, 1]], 'nothing that was exposed'],
    [[[...VALUES, -(2 ** 32) - 1, 1]], 'nothing that was exposed'],
    [[[...VALUES, '__proto__', 1]], 'nothing that was exposed'],
    [[[...VALUES, 'length', 1]], 'nothing that was exposed'],
    [[[...VALUES, COUNT]], 'no array of pairs'],
    [[[...VALUES, ~COUNT, null]], 'a signal needs a value or an error'],
    [[[...GOOD, LIST, [[1, 1, []]]]], 'a delta does not fit its list'],
    [[[...GOOD, MAP, 5]], 'an array of deltas'],
    [[[...GOOD, ~BOARD, null]], 'a model needs patches'],
    [[[...GOOD, ...pollute('__proto__', 'polluted')]], 'leads to a prototype'],
    [[[...GOOD, ...pollute('constructor', 'prototype', 'polluted')]], 'leads to a prototype'],
    [[GOOD, [LIST, 5]], 'a later step holds deltas'],
    [[GOOD, null], 'no array of pairs'],
    [[], 'a turn lacks one of its fields'],
  ])('a turn that does not fit changes nothing: %#', async (steps, message) => {
    const { wire, twins, errors, run, seq, seen } = await served();
    wire.toReader(JSON.stringify([1, run, seq, ...steps]));
    expect(seen.map((each) => each.length)).toEqual([1, 0]);
    expect((await errors()).reader).toEqual([expect.stringContaining(message)]);
    expect({}).not.toHaveProperty('polluted');
    wire.heartbeat();
    expect([twins.count.value, twins.list.value]).toEqual([1, [1]]);
  });

  test.each([
    [null, 'is no array'],
    [['x', 'constructor', 0], 'lacks a field'],
    [['connection', 'signal', 0, 'next', 1], 'is taken'],
    [['board', 'model', 5, 'next', { value: [] }], 'a model has changed'],
    [['board', 'model', 5, 'next', { value: 1 }], 'the snapshot of a model is none'],
  ])('a snapshot that does not fit changes nothing: %#', async (entry, message) => {
    const { wire, errors, run, seq, seen } = await served();
    const entries = [['count', 'signal', 5, 'next', 9], ['list', 'list', 5, 'next', []], entry];
    wire.toReader(JSON.stringify({ lockstep: 1, run, seq, type: 'snapshot', id: 1, entries }));
    expect(seen.map((each) => each.length)).toEqual([1, 0]);
    expect((await errors()).reader).toEqual([expect.stringContaining(message)]);
  });

  test('a reader of another version gets an answer, and is rejected by it', async () => {
    const { wire } = await served();
    wire.toServer('{"lockstep":2,"type":"ping"}');
    const other = new Wire();
    const waiting = mirror(other.reader);
    other.toReader(wire.take()[0].replace('"lockstep":1', '"lockstep":2'));
    await expect(waiting).rejects.toThrow('Use the same release of rx-lockstep on both sides.');
  });

  test('without onError, they go to the console, and throw nowhere', async () => {
    const logged = jest.spyOn(console, 'error').mockImplementation(() => {});
    const wire = new Wire();
    expose(wire.server, {});
    wire.toServer('hello');
    await Promise.resolve();
    expect(logged.mock.calls).toEqual([[expect.any(TypeError)]]);
    logged.mockRestore();
  });

  test('version 1 is this text', async () => {
    const [list, clicks] = [new StateList(['a']), new Subject<unknown>()];
    const { wire } = await connect({ list, clicks });
    batch(() => [list.push('b'), clicks.next(undefined)]);
    wire.toServer('{"lockstep":1,"type":"ask","id":4}');
    expect(wire.take().map((text) => text.replace(/(?<=^\[1,|"run":)\d+/, '77'))).toEqual([
      '[1,77,1,[0,[[1,0,["b"]]],1,{"$":"undefined"}]]',
      '{"lockstep":1,"type":"snapshot","run":77,"seq":1,"id":4,"entries":[["list","list",1,"next",["a","b"]],["clicks","stream",1]]}',
    ]);
  });
});

describe('names', () => {
  test('only own, enumerable ones are exposed, and a mirror inherits none', async () => {
    const sources = Object.create({ inherited: state('secret') }, { hidden: { value: state(0) } });
    const { twins } = await connect(Object.assign(sources, { shown: state(1) }));
    expect(Object.keys(twins)).toEqual(['shown', 'connection']);
    expect([twins.inherited, twins.constructor, twins.__proto__]).toEqual(Array(3).fill(undefined));
  });

  test.each(['__proto__', 'constructor', 'then', 'a"b', '$'])('%s is a name', async (name) => {
    const count = state(1);
    const { wire, twins, errors } = await connect({ [name]: count });
    count.value = 2;
    wire.flush();
    expect([twins[name].value, Object.getPrototypeOf(twins)]).toEqual([2, null]);
    expect(await errors()).toEqual(NO_ERRORS);
  });

  test("a reader's turns write nothing to the sources", async () => {
    const count = state(0);
    const { wire } = await connect({ count });
    count.value = 1;
    const [version, run, seq] = JSON.parse(wire.take()[0]);
    wire.toServer(JSON.stringify([version, run, seq + 1, [0, 99]]));
    expect([count.value, wire.take()]).toEqual([1, []]);
  });
});

test('wrong arguments are refused by name', async () => {
  const { server } = new Wire();
  const window: any = { postMessage() {}, addEventListener() {} };
  window.window = window;
  const call =
    (...args: unknown[]) =>
    () =>
      (expose as any)(...args);
  expect(call({}, {})).toThrow('expects a MessagePort, a Worker, a WebSocket or { nats, subject }');
  expect(call(window, {})).toThrow('takes no window');
  expect(call({ nats: { publish() {} }, subject: 'a.>' }, {})).toThrow('without wildcards');
  expect(call(server, state(0))).toThrow('its sources by name');
  expect(call(server, { n: { a: 1 } })).toThrow('"n" to be a signal, a stream, a collection or a');
  expect(call(server, { connection: state(0) })).toThrow('Rename it');
  expect(call(server, {}, { maxBacklog: 0 })).toThrow('maxBacklog to be a whole number');
  expect(server.eventNames()).toEqual([]);
  await expect(mirror(null)).rejects.toThrow('mirror() expects a MessagePort');
  await expect(mirror(() => server as any)).rejects.toThrow('its function to return a WebSocket');
  await expect(mirror(server, { signal: {} as any })).rejects.toThrow('an AbortSignal');
});
