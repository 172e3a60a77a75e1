// What is particular to sockets and to NATS, on stand-ins. integration/ has the real ones.
import { state, Subject } from 'rx-lockstep';
import { expose, mirror } from 'rx-lockstep/remote';
import { record } from '../support/record';
import { HEARTBEAT, useFakeHeartbeats } from './support';

useFakeHeartbeats();

const [CONNECTING, OPEN, CLOSED] = [0, 1, 3];

class FakeSocket extends EventTarget {
  readyState = CONNECTING;
  bufferedAmount = 0;
  readonly outbox: string[] = [];

  send(text: string) {
    if (this.readyState !== OPEN) throw new Error('not open');
    this.outbox.push(text);
  }

  become(readyState: number) {
    this.readyState = readyState;
    this.dispatchEvent(new Event(readyState === OPEN ? 'open' : 'close'));
  }

  close() {
    this.readyState = CLOSED;
  }

  /** Opens, with a server of `sources` at the other end, and lets the two sides finish talking. */
  connectTo(sources) {
    const other = new FakeSocket();
    expose(other, sources);
    for (const end of [this, other]) end.become(OPEN);
    const hand = (from: FakeSocket, to: FakeSocket) =>
      from.outbox.splice(0).map((data) => to.dispatchEvent(new MessageEvent('message', { data })));
    while (hand(this, other).length + hand(other, this).length > 0);
  }
}

describe('a WebSocket', () => {
  async function redialling() {
    const sockets: FakeSocket[] = [];
    const dial = jest.fn(() => sockets[sockets.push(new FakeSocket()) - 1]);
    const onError = jest.fn();
    const waiting = mirror<any>(dial, { onError });
    sockets[0].connectTo({ count: state(1) });
    return { sockets, dial, onError, twins: (await waiting) as any };
  }

  test('that closes is followed by another, even if a try throws', async () => {
    const { sockets, dial, onError, twins } = await redialling();
    const seen = [twins.count, twins.connection].map(record);
    dial.mockImplementationOnce(() => {
      throw new Error('offline');
    });
    sockets[0].become(CLOSED);
    jest.advanceTimersByTime(2 * HEARTBEAT);
    sockets[1].connectTo({ count: state(2) });
    await Promise.resolve();
    expect(seen).toEqual([
      [1, 2],
      ['live', 'stale', 'live'],
    ]);
    expect(onError.mock.calls).toEqual([[new Error('offline')]]);
  });

  test('that replaces another has a gap of unknown size, as its expose is a new one', async () => {
    const [events, sockets] = [new Subject(), [new FakeSocket(), new FakeSocket()]];
    const unused = [...sockets];
    const waiting = mirror<{ events: typeof events }>(() => unused.shift());
    sockets[0].connectTo({ events });
    const gaps = record((await waiting).events.gaps);
    sockets[0].become(CLOSED);
    events.next(1);
    jest.advanceTimersByTime(HEARTBEAT);
    sockets[1].connectTo({ events });
    expect(gaps).toStrictEqual([undefined]);
  });

  test('that stays silent is closed and replaced', async () => {
    const { sockets } = await redialling();
    jest.advanceTimersByTime(30 * HEARTBEAT);
    expect(sockets.map(({ readyState }) => readyState)).toEqual([OPEN]);
    jest.advanceTimersByTime(2 * HEARTBEAT);
    expect(sockets.map(({ readyState }) => readyState)).toEqual([CLOSED, CONNECTING]);
  });

  test("is closed with the mirror only if the mirror's function has opened it", async () => {
    const { sockets, twins } = await redialling();
    const own = new FakeSocket();
    const waiting = mirror(own);
    own.connectTo({});
    for (const { connection } of [twins, await waiting]) connection.unsubscribe();
    expect([sockets[0].readyState, own.readyState, jest.getTimerCount()]).toEqual([
      CLOSED,
      OPEN,
      0,
    ]);
  });

  test('that has closed already ends both sides', async () => {
    const socket = Object.assign(new FakeSocket(), { readyState: CLOSED });
    const serving = expose(socket, {});
    await expect(mirror(socket)).rejects.toThrow('before its channel closed');
    expect(serving.closed).toBe(true);
  });

  test('whose buffer is full is given no more', () => {
    const socket = Object.assign(new FakeSocket(), { readyState: OPEN, bufferedAmount: 1001 });
    expose(socket, {}, { maxBacklog: 1000 });
    expect(socket.outbox).toEqual([]);
  });
});

describe('NATS', () => {
  function served(options) {
    const published: [subject: string, length: number][] = [];
    const flushes: (() => void)[] = [];
    let deliver;
    const nats = {
      publish: (subject, data) => void published.push([subject, data.length]),
      subscribe: (_, { callback }) => ((deliver = callback), { unsubscribe() {} }),
      flush: () => new Promise<void>((resolve) => flushes.push(resolve)),
      closed: () => new Promise(() => {}),
      isClosed: () => false,
    };
    const count = state(0);
    expose({ nats, subject: 'a' }, { count }, options);
    published.length = 0;
    const ask = (reply: string) =>
      deliver(null, {
        data: new TextEncoder().encode('{"lockstep":1,"type":"ask","id":1}'),
        reply,
      });
    return { count, published, flushes, ask };
  }

  test('a turn is published once, however many read it', () => {
    const { count, published, ask } = served({});
    ['a.readers.x', 'a.readers.y'].forEach(ask);
    count.value++;
    expect(published.map(([subject]) => subject)).toEqual([
      'a.readers.x',
      'a.readers.y',
      'a.turns',
    ]);
  });

  test("nothing is answered outside the readers' subjects", async () => {
    const onError = jest.fn();
    const { published, ask } = served({ onError });
    ['payments', 'a.turns', undefined].forEach(ask);
    await Promise.resolve();
    expect([published, onError.mock.calls.length]).toEqual([[], 3]);
  });

  test('a broker that takes nothing costs about maxBacklog, and later gets turns again', async () => {
    const { count, published, flushes, ask } = served({ maxBacklog: 2000 });
    ask('a.readers.x');
    for (let i = 0; i < 1000; i++) count.value++;
    expect(published.splice(0).reduce((sum, [, length]) => sum + length, 0)).toBeLessThan(2100);
    flushes.shift()();
    await Promise.resolve();
    count.value++;
    expect(published).toEqual([['a.turns', expect.any(Number)]]);
  });
});
