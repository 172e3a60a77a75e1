import * as lockstep from 'rx-lockstep';
import { batch, cold, derived, hot, state, Subject } from 'rx-lockstep';
import { changes, hold } from 'rx-lockstep/operators';
import { assertNoLeaks } from 'rx-lockstep/testing';
import { from, NEVER, of } from 'rxjs';
import { record } from '../support/record';

const pause = () => new Promise((resolve) => setTimeout(resolve));

/** Loops over `source`, slowly, and leaves after `limit` values. */
async function collect(source, limit = Infinity) {
  const seen = [];
  try {
    for await (const value of source) {
      if (seen.push(value) === limit) break;
      await pause();
    }
  } catch (error) {
    seen.push({ error });
  }
  return seen;
}

test('a slow loop loses no event, and ends with the stream', async () => {
  const events = new Subject();
  const loop = collect(events);
  batch(() => [1, 1, undefined].forEach((n) => events.next(n)));
  await pause();
  events.next(2);
  events.complete();
  expect(await loop).toEqual([1, 1, undefined, 2]);
});

test.each([new Error('no'), undefined])(
  'the error %s comes after the events before it',
  async (error) => {
    const events = new Subject();
    const loop = collect(events);
    [1, 2, 3].forEach((n) => events.next(n));
    events.error(error);
    expect(await loop).toEqual([1, 2, 3, { error }]);
  },
);

test.each([
  ['complete', []],
  ['error', [{ error: 'no' }]],
])('%s wakes a loop that is waiting', async (method, expected) => {
  const events = new Subject();
  const loop = collect(events);
  await pause();
  events[method]('no');
  expect(await loop).toEqual(expected);
});

test('an error that the loop leaves behind is reported nowhere', async () => {
  const events = new Subject();
  const loop = collect(events, 1);
  events.next(1);
  events.error('no');
  expect(await loop).toEqual([1]);
  await pause();
});

test('a throw in the body unsubscribes', async () => {
  const events = new lockstep.BehaviorSubject('stop');
  const loop = async () => {
    for await (const value of events) throw new Error(value);
  };
  await expect(loop()).rejects.toThrow('stop');
  expect(events.observed).toBe(false);
});

test('a signal gives its value, then its settled changes, then its error', async () => {
  const n = state(1);
  const loop = collect(
    derived(() => {
      if (n.value < 0) throw 'negative';
      return n.value * 2;
    }),
  );
  batch(() => [2, 3].forEach((value) => n.next(value)));
  n.next(-1);
  expect(await loop).toEqual([2, 6, { error: 'negative' }]);
});

const after = (source, write) => [source, write];
const written = (subject) => after(subject, () => subject.next(1));

test.each<[string, () => unknown[], unknown]>([
  ['state', () => [state(1)], 1],
  ['hold', () => [of(1).pipe(hold(0))], 1],
  ['StateList', () => [new lockstep.StateList([1])], [1]],
  ['Subject', () => written(new Subject()), 1],
  ['BehaviorSubject', () => [new lockstep.BehaviorSubject(1)], 1],
  ['ReplaySubject', () => written(new lockstep.ReplaySubject()), 1],
  ['AsyncSubject', (s = new lockstep.AsyncSubject()) => after(s, () => of(1).subscribe(s)), 1],
  ['hot', (s = new Subject()) => after(hot(s), () => s.next(1)), 1],
  ['cold', () => [cold((subscriber) => subscriber.next(1))], 1],
  ['changes', (n = state(0)) => after(n.pipe(changes()), () => n.next(1)), 1],
  ['bus', (bus = lockstep.bus<{ a: number }>()) => after(bus.on('a'), () => bus.emit('a', 1)), 1],
  [
    'fromListener',
    () => [
      lockstep.fromListener<any>(
        (l) => void setTimeout(l.on, 0, 1),
        () => {},
      ).on,
    ],
    1,
  ],
  [
    'list deltas',
    (l = new lockstep.StateList()) => after(l.deltas, () => l.push(1)),
    [expect.anything()],
  ],
  [
    'view deltas',
    (l = new lockstep.StateList()) => after(l.map(String).deltas, () => l.push(1)),
    [expect.anything()],
  ],
  [
    'set deltas',
    (s = new lockstep.StateSet()) => after(s.deltas, () => s.add(1)),
    [expect.anything()],
  ],
  [
    'patches',
    (m = lockstep.model({ n: 0 })) => after(lockstep.patches(m), () => m.n++),
    [expect.anything()],
  ],
])('%s is iterable, and break leaves nothing subscribed', (_, make, first) =>
  assertNoLeaks(async () => {
    const [source, write] = make() as any;
    const loop = collect(source, 1);
    write?.();
    expect(await loop).toEqual([first]);
  }),
);

test('a loop over a streamFlow ends when the flow is ended', async () => {
  const events = new Subject();
  const flow = lockstep.streamFlow(function* (self) {
    self.emit(yield* self.next(events));
    yield* self.next(NEVER);
  });
  const loop = collect(flow);
  events.next(1);
  flow.unsubscribe();
  expect(await loop).toEqual([1]);
});

test('RxJS still takes them as Observables, synchronously', () => {
  const n = state(1);
  expect(from(n)).toBe(n);
  expect(record(hot(n))).toEqual([1]);
});
