// Models that lie in the values of other sources.
import fc from 'fast-check';
import {
  batch,
  derived,
  effect,
  listView,
  model,
  state,
  StateList,
  StateMap,
  transaction,
  untracked,
} from 'rx-lockstep';
import { BehaviorSubject } from 'rxjs';
import { seenBy } from '../models/support';
import { settings } from '../properties/settings';
import { thrownBy } from '../support/record';
import { connect, NO_ERRORS, useFakeHeartbeats } from './support';

useFakeHeartbeats();

test('a model, a view of it and a part of it change in one message', async () => {
  const board = model({ cards: [{ title: 'old' }, { title: 'other' }] });
  const sources = { board, cards: listView(board.cards), first: derived(() => board.cards[0]) };
  const { wire, twins } = await connect(sources);
  const seen = seenBy(() =>
    [twins.board.cards[0], twins.cards.get(0), twins.first.value].map(({ title }) => title).join(),
  );
  board.cards[0].title = 'new';
  expect(wire.server.outbox).toEqual([expect.not.stringContaining('other')]);
  wire.flush();
  expect(seen).toEqual(['old,old,old', 'new,new,new']);
});

const HOLDERS = {
  'a state': (value) => [state(value), (it, next) => it.next(next)],
  'a stock BehaviorSubject': (value) => [new BehaviorSubject(value), (it, next) => it.next(next)],
  'a StateList': (value) => [new StateList([0, value]), (it, next) => it.set(1, next)],
  'a StateMap': (value) => [new StateMap([['a', value]]), (it, next) => it.set('a', next)],
};

const WRAPPINGS = {
  'as it is': (card) => card,
  'in plain data': (card) => ({ rows: [Object.freeze([card])] }),
  'in a Map and a Set': (card) => new Map([[1, new Set([card])]]),
  'behind a getter': (card) => ({
    get n() {
      return card.tags.get('a').n;
    },
  }),
};

describe.each(Object.entries(HOLDERS))('a model in %s', (_, make: any) => {
  test.each(Object.entries(WRAPPINGS))('is followed while it is there, %s', async (_, wrap) => {
    const cards = [0, 1].map(() => model({ tags: new Map([['a', { n: 0 }]]) }));
    const [source, put] = make(wrap(cards[0]));
    const { wire, twins, errors } = await connect({ source });
    const messagesOfEdit = (card) => {
      card.tags.get('a').n++;
      const { length } = wire.server.outbox;
      wire.flush();
      expect(fc.stringify(twins.source.value)).toBe(fc.stringify(source.value));
      return length;
    };
    expect(cards.map(messagesOfEdit)).toEqual([1, 0]);
    for (const [value, expected] of [
      [wrap(cards[1]), [0, 1]],
      [null, [0, 0]],
    ]) {
      put(source, value);
      wire.flush();
      expect(cards.map(messagesOfEdit)).toEqual(expected);
    }
    expect(await errors()).toEqual(NO_ERRORS);
  });

  test('that comes later and cannot be sent for a while holds the reader back', async () => {
    const card = model<any>({ n: 0 });
    const [source, put] = make(null);
    const { wire, twins, errors, serving } = await connect({ source });
    put(source, card);
    card.self = card;
    wire.heartbeat();
    expect(twins.connection.value).toBe('stale');
    expect((await errors()).server[0]).toContain('a cycle');
    card.self = 'mended';
    wire.flush();
    expect(fc.stringify(twins.source.value)).toContain('mended');
    serving.unsubscribe();
    wire.take();
    card.n++;
    expect(wire.take()).toEqual([]);
  });
});

test('a model is followed by the object that it wraps, too', async () => {
  const raw = { inner: { n: 0 } };
  const card = model(raw);
  const { wire, twins } = await connect({ list: new StateList([raw]) });
  card.inner.n++;
  wire.flush();
  expect(twins.list.value).toEqual([{ inner: { n: 1 } }]);
});

describe('a part of a model in a frozen object in a model', () => {
  const message = 'a part of a model inside a frozen or sealed object';

  test('rejects the mirror', () => {
    const board = model({ chosen: Object.freeze([model({ n: 0 })]) });
    return expect(connect({ board })).rejects.toThrow(message);
  });

  test.each([
    (board, frozen) => (board.more = { deep: frozen }),
    (board, frozen) => board.more.push(frozen),
    (board, frozen) => (board.more = new Map([[frozen, 1]])),
  ])('holds each reader back while it is there: %#', async (put) => {
    const board = model<any>({ card: { n: 0 }, more: [], fixed: Object.freeze({ tags: [] }) });
    const [gone, ...readers] = await Promise.all([0, 1, 2].map(() => connect({ board })));
    gone.serving.unsubscribe();
    put(board, Object.freeze([board.card]));
    board.card.n++;
    for (const { wire, twins, errors } of readers) {
      wire.heartbeat();
      expect([twins.connection.value, twins.board.card.n]).toEqual(['stale', 0]);
      expect((await errors()).server).toEqual([expect.stringContaining(message)]);
    }
    board.more = [board.card];
    for (const { wire, twins } of readers) {
      wire.flush();
      expect([twins.connection.value, twins.board.more[0].n]).toEqual(['live', 1]);
    }
  });
});

test('after any turn, taken back, lost or continued by an effect, twins equal sources', async () => {
  const edit = fc.tuple(fc.nat(6), fc.nat(3), fc.nat(3));
  const turn = fc.record({
    edits: fc.array(edit, { maxLength: 4 }),
    later: fc.array(edit, { maxLength: 2 }),
    fate: fc.constantFrom('sent', 'sent', 'sent', 'undone', 'lost'),
  });
  const check = async (turns) => {
    const items = [{ n: 2 }, ...[0, 1, 2].map((n) => model({ n }))];
    const [list, map, one] = [new StateList<any>(), new StateMap(), state<unknown>(null)];
    const view = list.filter(({ n }) => n % 3 !== 0).sortBy(({ n }) => n % 4);
    const sources = { list, map, one, view };
    const play = ([op, at, item]: number[]) =>
      [
        () => items[1 + (item % 3)].n++,
        () => items[1 + (at % 3)].n++,
        () => list.splice(at, 0, items[item]),
        () => list.splice(at, 1),
        () => map.set(at, items[item]),
        () => map.delete(at),
        () => one.next([items[item]]),
      ][op]();
    const { wire, twins, errors, serving } = await connect(sources);
    const pending = state<number[][]>([]);
    const continuing = effect(() => pending.value.forEach((it) => untracked(() => play(it))));
    const picture = (of) => JSON.stringify([of.list, of.map, of.one.value, of.view]);
    for (const { edits, later, fate } of turns) {
      const write = () => [edits.forEach(play), pending.next(later)];
      if (fate !== 'undone') batch(write);
      else thrownBy(() => transaction(() => [write(), JSON.parse('')]));
      expect(wire.server.outbox.length).toBeLessThan(2);
      if (fate === 'lost') wire.take();
      wire.flush();
      if (fate === 'lost') wire.heartbeat();
      expect(picture(twins)).toBe(picture(sources));
    }
    expect(await errors()).toEqual(NO_ERRORS);
    for (const each of [continuing, serving, twins.connection]) each.unsubscribe();
  };
  await fc.assert(fc.asyncProperty(fc.array(turn, { maxLength: 12 }), check), settings(300));
}, 600_000);
