// Pins, on stock RxJS, each unofficial fact that src/engine/streams/rxjs-internals.ts rests on.
import * as rx from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { reportedBy } from '../support/record';

const { config, Observable, ReplaySubject, Subject, Subscriber } = rx;

/** A source, and whether its last subscriber leads to `end` through `destination`. */
function probe() {
  let link;
  const source = new Observable((subscriber) => void (link = subscriber));
  const leadsTo = (end) => {
    while (link instanceof Subscriber && link !== end) link = (link as any).destination;
    return link === end;
  };
  return { source, leadsTo };
}

test('a Subscriber is stopped while it completes, and a parent calls its own unsubscribe', () => {
  const log = [];
  const subscriber: any = rx.NEVER.subscribe({ complete: () => log.push(subscriber.isStopped) });
  const other = rx.NEVER.subscribe();
  other.unsubscribe = () => void log.push('own');
  subscriber.add(other);
  subscriber.complete();
  expect(log).toEqual([true, 'own']);
});

test('subscribe calls the operator or _trySubscribe, and keeps the teardown', () => {
  const log = [];
  const teardown = (name) => () => () => log.push(name);
  const plain: any = new Observable();
  plain._trySubscribe = teardown('plain');
  plain.subscribe().unsubscribe();
  plain
    .lift({ call: teardown('lifted') })
    .subscribe()
    .unsubscribe();
  expect(log).toEqual(['plain', 'lifted']);
  expect([Observable.prototype.subscribe.length, Subscriber.prototype.next.length]).toEqual([3, 1]);
});

describe('Subscriber#destination', () => {
  test.each<[string, (source) => rx.Observable<unknown>]>([
    [
      'a chain of operators',
      (source) => source.pipe(rx.map(String), rx.filter(Boolean), rx.take(1)),
    ],
    ['defer', (source) => rx.defer(() => source)],
    ['retry', (source) => source.pipe(rx.retry())],
    ['catchError', (source) => rx.throwError(() => 0).pipe(rx.catchError(() => source))],
    ['zip', (source) => rx.zip(source, rx.NEVER)],
  ])('leads downstream through %s', (_, through) => {
    const { source, leadsTo } = probe();
    const end = new Subscriber();
    through(source).subscribe(end);
    expect(leadsTo(end)).toBe(true);
  });

  test.each(['mergeMap', 'concatMap', 'exhaustMap', 'switchMap'])(
    'leads from a later inner of %s',
    (name) => {
      const { source, leadsTo } = probe();
      const [outer, end] = [new Subject<void>(), new Subscriber()];
      outer.pipe(rx[name](() => source)).subscribe(end);
      outer.next();
      expect(leadsTo(end)).toBe(true);
    },
  );
});

test.each(['error', 'complete'])(
  'a Subscriber calls _next and _%s, and leaves the unsubscribing to that',
  (end) => {
    const log = [];
    class Intake extends Subscriber<number> {
      _next = (value) => void log.push(value);
      _error = () => void log.push('error');
      _complete = () => void log.push('complete');
    }
    const intake = new Intake();
    new Observable<number>((subscriber) => {
      subscriber.next(1);
      subscriber[end]();
      subscriber.next(2);
    }).subscribe(intake);
    expect([log, intake.closed]).toEqual([[1, end], false]);
  },
);

test("lift calls its operator with the subscriber and the source, and keeps a subject's class", () => {
  const [source, subscriber, teardown] = [new Subject(), new Subscriber(), jest.fn()];
  const call = jest.fn((_subscriber, _source) => teardown);
  const lifted = source.lift({ call });
  lifted.subscribe(subscriber).unsubscribe();
  expect(lifted).toBeInstanceOf(Subject);
  expect(call.mock.calls[0][0]).toBe(subscriber);
  expect(call.mock.calls[0][1]).toBe(source);
  expect(teardown).toHaveBeenCalledTimes(1);
});

test('subscribe goes through _subscribe, which a subclass can replace', () => {
  class Own extends Subject<string> {
    _subscribe(subscriber) {
      subscriber.next('own');
    }
  }
  const next = jest.fn();
  new Own().subscribe(next);
  expect(next.mock.calls).toEqual([['own']]);
});

test('an error that a subscription does not handle goes to onUnhandledError, later', () => {
  const fail = () => new Observable((subscriber) => subscriber.error('lost')).subscribe();
  expect(reportedBy(fail)).toEqual(['lost']);
});

test("with synchronous error handling, subscribe opens the context that rethrows a callback's error", () => {
  const subscriber = rx.NEVER.subscribe(() => {
    throw new Error('in a callback');
  }) as rx.Subscriber<unknown>;
  expect(config.useDeprecatedSynchronousErrorHandling).toBe(false);
  config.useDeprecatedSynchronousErrorHandling = true;
  try {
    expect(() => subscriber.next(1)).not.toThrow();
    expect(() => new Observable(() => subscriber.next(1)).subscribe()).toThrow('in a callback');
  } finally {
    config.useDeprecatedSynchronousErrorHandling = false;
  }
});

test("ReplaySubject's _timestampProvider is the given clock, or one that TestScheduler takes over", () => {
  const clockOf = (subject) => subject._timestampProvider;
  const clock = { now: () => 0 };
  expect(clockOf(new ReplaySubject(1, 1, clock))).toBe(clock);
  const byDefault = clockOf(new ReplaySubject());
  expect(new TestScheduler(() => {}).run(() => byDefault.now())).toBe(0);
  expect(byDefault.now()).toBeGreaterThan(0);
});

test('a Subscriber made on another forwards to it, and is among its _finalizers until it ends', () => {
  const seen = [];
  const end: any = new Subject().subscribe((value) => seen.push(value));
  const before: any = new Subscriber(end);
  before.next(1);
  expect(seen).toEqual([1]);
  expect(before.destination).toBe(end);
  expect(end.destination).not.toBeInstanceOf(Subscriber);
  expect(end._finalizers).toContain(before);
  before.unsubscribe();
  expect(end._finalizers).not.toContain(before);
});

test('_finalizers lead upstream through stock operators', () => {
  const teardown = { unsubscribe() {} };
  const end = new Observable(() => teardown).pipe(rx.map(String), rx.take(1)).subscribe();
  const reached = new Set<any>([end]);
  for (const link of reached) link._finalizers?.forEach((next) => reached.add(next));
  expect(reached.has(teardown)).toBe(true);
});

test('a piped subject is a Subject too, and only it has an operator', () => {
  const subject = new Subject();
  const piped = subject.pipe(rx.map(String));
  expect(piped).toBeInstanceOf(Subject);
  expect([subject.operator, typeof piped.operator]).toEqual([undefined, 'function']);
});

test("the subscriber that wraps a user's observer keeps it as destination.partialObserver", () => {
  let wrapper;
  const source = new Observable((subscriber) => void (wrapper = subscriber));
  const observer = { next: jest.fn() };
  source.subscribe(observer);
  expect(wrapper.destination.partialObserver).toBe(observer);
  source.subscribe(observer.next);
  expect(wrapper.destination.partialObserver.next).toBe(observer.next);
  source.pipe(rx.map(String)).subscribe(observer);
  expect(wrapper.destination.partialObserver).toBeUndefined();
});

test('that wrapper has a partialObserver even if the user gave no observer', () => {
  const wrapper: any = rx.NEVER.subscribe();
  expect(wrapper.destination.partialObserver).toBeDefined();
  expect((new Subscriber() as any).destination.partialObserver).toBeUndefined();
});

test.each(['error', 'complete'])(
  'that wrapper looks up its destination for each value and for %s, so it can be replaced',
  (end) => {
    const log = [];
    const logger = (who: string) => ({
      next: (value) => log.push(`${who} ${value}`),
      error: () => log.push(`${who} error`),
      complete: () => log.push(`${who} complete`),
    });
    const source = new Subject<number>();
    const wrapper: any = source.pipe(rx.map(String)).subscribe(logger('user'));
    const original = wrapper.destination;
    source.next(1);
    wrapper.destination = logger('ours');
    source.next(2);
    original.next(3);
    source[end]();
    expect(log).toEqual(['user 1', 'ours 2', 'user 3', `ours ${end}`]);
    expect([wrapper.closed, wrapper.destination]).toEqual([true, null]);
  },
);

test("the wrapper's own destination reports what a callback throws, even after the end", () => {
  const wrapper: any = rx.NEVER.subscribe((value) => {
    throw value;
  });
  const { destination } = wrapper;
  const errors = reportedBy(() => {
    destination.next('thrown');
    wrapper.unsubscribe();
    destination.next('thrown after the end');
    destination.error('unhandled');
    destination.complete();
  });
  expect(errors).toEqual(['thrown', 'thrown after the end', 'unhandled']);
});

test('a Subscriber is stopped by each kind of end, before its _error or _complete runs', () => {
  const stopped = [];
  class Probe extends Subscriber<never> {
    _error = () => void stopped.push(this.isStopped);
    _complete = () => void stopped.push(this.isStopped);
  }
  new Probe().error('lost');
  new Probe().complete();
  const left: any = new Probe();
  expect(left.isStopped).toBe(false);
  left.unsubscribe();
  expect([...stopped, left.isStopped]).toEqual([true, true, true]);
});

test('a Subscriber made on another is ended through its own unsubscribe, which can be overridden', () => {
  const ended = jest.fn();
  class Own extends Subscriber<never> {
    unsubscribe = ended;
  }
  const end = new Subscriber();
  new Own(end);
  end.unsubscribe();
  expect(ended).toHaveBeenCalledTimes(1);
});
