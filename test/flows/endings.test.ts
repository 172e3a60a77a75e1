import {
  effect,
  reactor,
  scope,
  signalFlow,
  state,
  streamFlow,
  Subject,
  transaction,
} from 'rx-lockstep';
import { config, of } from 'rxjs';

let log, unhandled, a, b;
beforeEach(() => {
  jest.useFakeTimers();
  [log, unhandled, a, b] = [[], [], new Subject(), new Subject()];
  config.onUnhandledError = (error) => unhandled.push(error);
});
afterEach(() => {
  jest.useRealTimers();
  config.onUnhandledError = null;
});

const kinds = [
  ['reactor', reactor],
  ['signalFlow', (body) => signalFlow(0, body)],
  ['streamFlow', streamFlow],
];

function* busy(self) {
  try {
    yield* self.abortOn(b, function* () {
      try {
        yield* self.par(
          () => self.next(a),
          () => self.sleep(1000),
        );
      } finally {
        log.push('inner');
      }
    });
  } finally {
    log.push('outer');
  }
}

describe.each(kinds)('%s', (_, make) => {
  test.each([
    ['unsubscribe', () => make(busy).unsubscribe()],
    ['dispose', () => make(busy)[Symbol.dispose]()],
    ['its scope', () => scope(() => make(busy)).unsubscribe()],
    ['an error', () => [scope(() => make(busy), { onError() {} }), a.error('broken')]],
  ])('ended by %s, runs its finally blocks and leaves nothing', (_, end) => {
    end();
    expect([log, a.observed, b.observed]).toEqual([['inner', 'outer'], false, false]);
    expect(jest.getTimerCount()).toBe(0);
  });

  test("an uncaught error goes to the scope's onError, or else is reported once", () => {
    scope(() => make(busy), { onError: (error) => unhandled.push(`scope: ${error}`) });
    make(busy);
    a.error('broken');
    jest.runAllTimers();
    expect(unhandled).toEqual(['scope: broken', 'broken']);
  });

  test('a source that completes ends it without an error', () => {
    make(busy);
    a.complete();
    jest.runAllTimers();
    expect([log, unhandled]).toEqual([['inner', 'outer'], []]);
  });

  test('can end itself', () => {
    const flow = make(function* (self) {
      try {
        yield* self.next(a);
        flow.unsubscribe();
        yield* self.next(b);
      } finally {
        log.push('finally');
      }
    });
    a.next(1);
    expect([log, b.observed]).toEqual([['finally'], false]);
  });

  test('refuses a body that is no generator function, at the call', () => {
    expect(() => make(undefined)).toThrow('expects a generator function, but got undefined');
    expect(() => make(() => {})).toThrow('Write function* (self)');
    expect(() => make(async function* () {})).toThrow('got an async one');
    expect(() => make(async () => {})).toThrow('got an async one');
  });
});

test("an output's subscribers get the error, and then it is not reported again", () => {
  const signal = signalFlow(0, busy);
  signal.subscribe({ error: (error) => log.push(`signal: ${error}`) });
  streamFlow(busy).subscribe({ error: (error) => log.push(`stream: ${error}`) });
  a.error('broken');
  jest.runAllTimers();
  expect(log).toEqual(expect.arrayContaining(['signal: broken', 'stream: broken']));
  expect(() => signal.value).toThrow('broken');
  expect(unhandled).toEqual([]);
});

test('a body owns the effects that it makes, and reads untracked', () => {
  const n = state(0);
  effect(() => {
    log.push('maker');
    reactor(function* (self) {
      n.getValue();
      yield* self.abortOn(b, function* () {
        effect(() => log.push(n.value));
        yield* self.next(a);
      });
      yield* self.next(a);
    });
  });
  n.value = 1;
  b.next();
  n.value = 2;
  expect(log).toEqual(['maker', 0, 1]);
});

describe('a mistake in a body gets a clear error', () => {
  /* eslint-disable require-yield -- the missing yield is the mistake */
  test.each([
    [
      'Write yield* self.next(…)',
      function* (self) {
        yield self.next(a);
      },
    ],
    [
      'yield without the *',
      function* (self) {
        yield busy(self);
      },
    ],
    [
      'self.next() does nothing by itself',
      function* (self) {
        for (;;) self.next(a);
      },
    ],
    [
      'self.sleep() does nothing by itself',
      function* (self) {
        self.sleep(1);
      },
    ],
    ['loopUntil() ended without waiting', (self) => self.loopUntil(a, function* () {})],
    [
      'loopEndUntil() ended without waiting',
      (self) => self.loopEndUntil(a, () => self.when(() => true)),
    ],
    ['100,000 steps without waiting', (self) => self.loopUntil(a, () => self.next(of(1)))],
    ['must be a generator function', (self) => self.par(() => {})],
    ['next() expects an Observable', (self) => self.next(42)],
    [
      'A reactor has no output for emit()',
      function* (self) {
        self.emit(1);
      },
    ],
    [
      'first() expects an object with at least one source',
      function* (self) {
        yield* self.first({});
      },
    ],
    [
      'sleep() expects milliseconds',
      function* (self) {
        yield* self.sleep(NaN);
      },
    ],
    [
      'A step serves once',
      function* (self) {
        const step = self.next(of(1));
        yield* step;
        yield* step;
      },
    ],
    [
      'A finally block cannot wait',
      (self) =>
        self.abortOn(b, function* () {
          try {
            b.next();
            yield* self.next(a);
          } finally {
            yield* self.next(a);
          }
        }),
    ],
  ])('%s', (message, body) => {
    scope(() => reactor(body), { onError: (error) => log.push(error.message) });
    expect(log).toEqual([expect.stringContaining(message)]);
    expect([a.observed, b.observed]).toEqual([false, false]);
  });
  /* eslint-enable require-yield */

  test('a loop of pauses ends as runaway feedback', () => {
    const spin = () =>
      reactor(function* spinner(self) {
        for (;;) yield* self.pause();
      });
    scope(spin, { onError: (error) => log.push(error.message) });
    jest.runAllTimers();
    expect([...log, ...unhandled.map(String)]).toEqual([expect.stringMatching(/Runaway.*spinner/)]);
  }, 60_000);
});

test('what a flow emits in a failed transaction is taken back with it', () => {
  function* body(self) {
    const value = yield* self.next(a);
    transaction(() => self.emit(value));
    try {
      transaction(() => {
        self.emit('doomed');
        throw new Error();
      });
    } catch {
      yield* self.next(b);
    }
  }
  const signal = signalFlow(0, body);
  streamFlow(body).subscribe((value) => log.push(value));
  a.next('kept');
  expect([signal.value, log]).toEqual(['kept', ['kept']]);
});
