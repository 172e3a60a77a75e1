import { batch, effect, reactor, signalFlow, state, streamFlow } from 'rx-lockstep';
import { bounds } from 'rx-lockstep/operators';
import {
  BehaviorSubject,
  combineLatest,
  defer,
  EmptyError,
  filter,
  map,
  mergeMap,
  Observable,
  of,
  share,
  Subject,
  withLatestFrom,
} from 'rx-lockstep/rxjs';
import { TestScheduler } from 'rxjs/testing';

let log, a, b, stop;
beforeEach(() => {
  log = [];
  [a, b, stop] = [new Subject(), new Subject(), new Subject()];
});

function* logNext(self, source) {
  log.push(yield* self.next(source));
}

function logAll(source) {
  return reactor(function* (self) {
    while (true) yield* logNext(self, source);
  });
}

describe('next', () => {
  test('listens only while it waits', () => {
    const flow = reactor(function* (self) {
      yield* logNext(self, a);
      yield* logNext(self, b);
    });
    expect([a.observed, b.observed]).toEqual([true, false]);
    b.next('early');
    a.next(1);
    expect([a.observed, b.observed]).toEqual([false, true]);
    b.next(2);
    expect(log).toEqual([1, 2]);
    expect([b.observed, flow.closed]).toEqual([false, true]);
  });

  test.each([
    ['state', () => state(0)],
    ['BehaviorSubject', () => new BehaviorSubject(0)],
  ])('waits for the next change of a %s', (_, make) => {
    const signal = make();
    logAll(signal);
    signal.next(1);
    signal.next(2);
    expect(log).toEqual([1, 2]);
  });

  test('misses nothing between two waits: in a batch, or from one write', () => {
    logAll(a.pipe(mergeMap((v) => [v, v])));
    batch(() => [1, 1, 2].forEach((v) => a.next(v)));
    expect(log).toEqual([1, 1, 1, 1, 2, 2]);
  });

  test('consecutive waits share one run of a cold source', () => {
    const subscribe = jest.fn((subscriber) => of(1, 2, 3).subscribe(subscriber));
    const flow = logAll(new Observable(subscribe));
    expect([log, subscribe.mock.calls.length, flow.closed]).toEqual([[1, 2, 3], 1, true]);
  });

  test('a source that fails, or answers once, is run again by the next wait', async () => {
    const answers = [Promise.reject('busy'), Promise.resolve('pending'), Promise.resolve('done')];
    const request = defer(() => answers.shift());
    reactor(function* (self) {
      while (log.at(-1) !== 'done') {
        try {
          yield* logNext(self, request);
        } catch (error) {
          log.push(error);
        }
      }
    });
    await new Promise((resolve) => setTimeout(resolve));
    expect(log).toEqual(['busy', 'pending', 'done']);
  });

  test('takes a promise, and throws its rejection at the yield*', async () => {
    reactor(function* (self) {
      yield* logNext(self, Promise.resolve('kept'));
      try {
        yield* self.next(Promise.reject('broken'));
      } catch (error) {
        log.push(error);
      }
    });
    await new Promise((resolve) => setTimeout(resolve));
    expect(log).toEqual(['kept', 'broken']);
  });

  test('throws an EmptyError if its source completes', () => {
    reactor(function* (self) {
      try {
        yield* self.next(a);
      } catch (error) {
        log.push(error instanceof EmptyError);
      }
    });
    a.complete();
    expect(log).toEqual([true]);
  });

  test('does not hear the write that it was resumed by a second time', () => {
    const shared = a.pipe(share());
    reactor(function* (self) {
      yield* logNext(self, a);
      yield* logNext(self, shared);
    });
    shared.subscribe();
    a.next(1);
    a.next(2);
    expect(log).toEqual([1, 2]);
  });

  test('hears the answer to a request that it has just made', () => {
    a.subscribe((request) => b.next(`re: ${request}`));
    reactor(function* (self) {
      a.next('hello');
      yield* logNext(self, b);
    });
    expect(log).toEqual(['re: hello']);
  });
});

test('when goes on at once if it can, and gives the truthy value', () => {
  const user = state(null);
  reactor(function* (self) {
    log.push(yield* self.when(() => 'already'));
    log.push(yield* self.when(() => user.value));
  });
  expect(log).toEqual(['already']);
  batch(() => [user.next('passing'), user.next(null)]);
  user.value = 'ada';
  expect(log).toEqual(['already', 'ada']);
});

describe('first', () => {
  function logFirsts(sources) {
    return reactor(function* (self) {
      while (true) log.push(Object.values(yield* self.first(sources)).join(''));
    });
  }

  test('follows the order of the writes', () => {
    logFirsts({ a, b });
    batch(() => [b.next(1), a.next(2), a.next(3), b.next(4)]);
    expect(log).toEqual(['b1', 'a2', 'a3', 'b4']);
  });

  test('follows the order of its keys within one write, whoever subscribed first', () => {
    const late = a.pipe(share());
    late.subscribe();
    logFirsts({ x: a, y: late });
    a.next(1);
    expect(log).toEqual(['x1', 'y1']);
  });

  test('ends only when all of its sources have completed', () => {
    const flow = logFirsts({ a, b });
    a.complete();
    b.next(1);
    b.next(2);
    expect([log, flow.closed]).toEqual([['b1', 'b2'], false]);
    b.complete();
    expect(flow.closed).toBe(true);
  });
});

describe('stops', () => {
  test('abortOn gives the result, or undefined after running finally blocks', () => {
    reactor(function* (self) {
      while (true) {
        log.push(
          yield* self.abortOn(stop, function* () {
            try {
              return yield* self.next(a);
            } finally {
              log.push('finally');
            }
          }),
        );
      }
    });
    a.next(1);
    stop.next('x');
    expect(log).toEqual(['finally', 1, 'finally', undefined]);
  });

  function loop(step, until, source) {
    reactor(function* (self) {
      log.push(`end ${yield* self[step](until, () => logNext(self, source))}`);
    });
  }

  test('a stop wins a tie in a batch, and no code of the body runs', () => {
    const project = jest.fn();
    loop('loopUntil', stop, a.pipe(map(project)));
    batch(() => [a.next(1), stop.next('x')]);
    expect(log).toEqual(['end x']);
    expect(project).not.toHaveBeenCalled();
  });

  test('a stop on the same source ends the loop at its own event', () => {
    loop('loopUntil', a.pipe(filter((v) => v === 3)), a);
    batch(() => [1, 2, 3, 4].forEach((v) => a.next(v)));
    expect(log).toEqual([1, 2, 'end 3']);
  });

  test('the event that stops a body is not heard again afterwards', () => {
    reactor(function* (self) {
      while (true) log.push(`end ${yield* self.loopUntil(a, () => logNext(self, a))}`);
    });
    a.next(1);
    a.next(2);
    expect(log).toEqual(['end 1', 'end 2']);
  });

  test('whole drags in one batch are heard in the order of their writes', () => {
    reactor(function* (self) {
      while (true) {
        yield* logNext(self, b);
        log.push(yield* self.loopUntil(stop, () => logNext(self, a)));
      }
    });
    const drag = () => [b.next('down'), a.next(1), a.next(2), stop.next('up'), a.next('idle')];
    batch(() => [drag(), drag()]);
    expect(log).toEqual(['down', 1, 2, 'up', 'down', 1, 2, 'up']);
  });

  test('loopEndUntil lets the running pass finish', () => {
    loop('loopEndUntil', stop, a);
    a.next(1);
    stop.next('x');
    expect([log, stop.observed]).toEqual([[1], false]);
    a.next(2);
    expect(log).toEqual([1, 2, 'end x']);
  });

  test('a stop that is there already keeps the body from starting', () => {
    const body = jest.fn();
    reactor(function* (self) {
      log.push(yield* self.loopUntil(of('x'), body));
    });
    expect([log, body.mock.calls]).toEqual([['x'], []]);
  });

  test('a stop that completes stops nothing', () => {
    loop('loopUntil', stop, a);
    stop.complete();
    a.next(1);
    expect(log).toEqual([1]);
  });
});

describe('par', () => {
  test('gives all results, in order', () => {
    reactor(function* (self) {
      log.push(
        yield* self.par(
          () => self.next(a),
          () => self.next(b),
          () => self.next(a),
        ),
      );
    });
    b.next(2);
    a.next(1);
    expect(log).toEqual([[1, 2, 1]]);
  });

  test('an error aborts the other bodies and is thrown at the yield*', () => {
    reactor(function* (self) {
      try {
        yield* self.par(
          () => self.next(a),
          () => self.next(b),
        );
      } catch (error) {
        log.push(error, b.observed);
      }
      yield* self.next(stop);
    });
    a.error('broken');
    expect([log[0], b.observed]).toEqual(['broken', false]);
  });
});

test('pause goes on after subscribers and effects, before the write returns', () => {
  const [n, copy] = [state(0), state(0)];
  reactor(function* (self) {
    yield* self.next(n);
    yield* self.pause();
    log.push('flow');
  });
  effect(() => (copy.value = n.value));
  effect(() => copy.value && log.push('effect'));
  n.subscribe((v) => v && log.push('subscriber'));
  n.value = 1;
  expect(log).toEqual(['subscriber', 'effect', 'flow']);
});

test('sleep runs in virtual time', () => {
  new TestScheduler((x, y) => expect(x).toEqual(y)).run(({ expectObservable, hot }) => {
    const keys = hot('-a---b--c');
    const echo = streamFlow(function* (self) {
      while (true) {
        const key = yield* self.next(keys);
        yield* self.sleep(5);
        self.emit(key);
      }
    });
    expectObservable(echo).toBe('------a------c');
  });
});

describe('output', () => {
  test.each([
    ['signalFlow', (body) => signalFlow(0, body)],
    ['streamFlow', streamFlow],
  ])('of a %s, joined with its cause, emits once', (_, make) => {
    const early = new Subject();
    combineLatest([a, early.pipe(mergeMap((flow) => flow))]).subscribe((pair) => log.push(pair));
    const tens = make(function* (self) {
      while (true) self.emit((yield* self.next(a)) * 10);
    });
    early.next(tens);
    a.pipe(withLatestFrom(tens)).subscribe((pair) => log.push(pair));
    a.next(1);
    batch(() => [a.next(2), a.next(3)]);
    const once = [1, 2, 3].map((v) => [v, v * 10]);
    expect(log).toEqual(once.flatMap((pair) => [pair, pair]));
  });

  test('a path and its bounds never disagree', () => {
    const path = signalFlow([], function* (self) {
      for (let points = []; ;) self.emit((points = [...points, yield* self.next(a)]));
    });
    const box = path.pipe(bounds());
    a.subscribe(() => log.push([path.value.length, box.value.width]));
    a.next({ x: 0, y: 0 });
    a.next({ x: 5, y: 0 });
    expect(log).toEqual([
      [1, 0],
      [2, 5],
    ]);
  });

  test('switchTo mirrors until the next emit or switchTo, which wins a tie', () => {
    const level = state('level');
    const out = signalFlow('start', function* (self) {
      self.switchTo(a);
      yield* self.next(b);
      self.switchTo(level);
      yield* self.next(b);
      self.emit('fixed');
      yield* self.next(b);
    });
    out.subscribe((v) => log.push(v));
    a.next(1);
    batch(() => [a.next(2), b.next()]);
    level.value = 'raised';
    b.next();
    level.value = 'unseen';
    expect([log, a.observed]).toEqual([['start', 1, 'level', 'raised', 'fixed'], false]);
  });

  test('completes after its last value when the body returns', () => {
    const observer = { next: (v) => log.push(v), complete: () => log.push('complete') };
    function* body(self) {
      self.emit(yield* self.next(a));
    }
    streamFlow(body).subscribe(observer);
    const signal = signalFlow(0, body);
    signal.subscribe(observer);
    a.next(1);
    expect([log, signal.value]).toEqual([[0, 1, 'complete', 1, 'complete'], 1]);
  });

  test('may be fed back into its own source', () => {
    const next = streamFlow(function* (self) {
      while (true) self.emit((yield* self.next(a)) + 1);
    });
    next.subscribe((v) => log.push(v) < 3 && a.next(v));
    a.next(0);
    expect(log).toEqual([1, 2, 3]);
  });
});
