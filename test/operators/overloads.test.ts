// Every form of each operator that stands in for a stock one gives what the stock one gives.
import * as lockstep from 'rx-lockstep/rxjs';
import * as lockstepOperators from 'rx-lockstep/rxjs/operators';
import * as stock from 'rxjs';
import * as stockOperators from 'rxjs/operators';
import { record } from '../support/record';

const joined = (...values) => JSON.stringify(values);

const FORMS: Record<string, (rx, a, b, legacy) => unknown> = {
  'combineLatest([…])': (rx, a, b) => rx.combineLatest([a, b, ['x']]),
  'combineLatest([…], project)': (rx, a, b) => rx.combineLatest([a, b], joined),
  'combineLatest({…})': (rx, a, b) => rx.combineLatest({ a, b }),
  'combineLatest(…, project)': (rx, a, b) => rx.combineLatest(a, b, joined),
  'combineLatest(…, scheduler)': (rx, a, b) => rx.combineLatest([a, b], rx.queueScheduler),
  'combineLatest([])': (rx) => rx.combineLatest([]),
  'combineLatest({})': (rx) => rx.combineLatest({}),
  'the combineLatest operator': (_, a, b, legacy) => a.pipe(legacy.combineLatest([b], joined)),
  'combineLatestWith(…)': (rx, a, b) =>
    a.pipe(rx.combineLatestWith(b, b.pipe(rx.take(0), rx.startWith(0)))),
  'combineLatestWith()': (rx, a) => a.pipe(rx.combineLatestWith()),
  'combineLatestAll()': (rx, a, b) => rx.of(a, b).pipe(rx.combineLatestAll()),
  'combineAll(project)': (rx, a, b) => rx.of(a, b).pipe(rx.combineAll(joined)),
  'withLatestFrom(…)': (rx, a, b) => a.pipe(rx.withLatestFrom(b, ['x'])),
  'withLatestFrom(…, project)': (rx, a, b) => a.pipe(rx.withLatestFrom(b, joined)),
  'withLatestFrom()': (rx, a) => a.pipe(rx.withLatestFrom()),
  'merge(…)': (rx, a, b) => rx.merge(a, b, ['x']),
  'merge(…, concurrent, scheduler)': (rx, a, b) => rx.merge(a, b, 1, rx.queueScheduler),
  'merge()': (rx) => rx.merge(),
  'mergeWith(…)': (rx, a, b) => a.pipe(rx.mergeWith(b)),
  'the merge operator': (_, a, b, legacy) => a.pipe(legacy.merge(b, 1)),
  'race(…)': (rx, a, b) => rx.race(b, a),
  'race([…])': (rx, a, b) => rx.race([b, a]),
  'raceWith(…)': (rx, a, b) => b.pipe(rx.raceWith(a)),
  'the race operator': (_, a, b, legacy) => b.pipe(legacy.race([a])),
  'switchMap(project, select)': (rx, a, b) => a.pipe(rx.switchMap(() => b, joined)),
  'switchMap to an array': (rx, a) => a.pipe(rx.switchMap((v, i) => [v, i])),
  'switchMapTo(inner, select)': (rx, a, b) => a.pipe(rx.switchMapTo(b, joined)),
  'switchAll()': (rx, a, b) => rx.of(a, b).pipe(rx.switchAll()),
  'switchScan(accumulator, seed)': (rx, a) =>
    a.pipe(rx.switchScan((all, v, i) => [all + v + i], '')),
  ...Object.fromEntries(
    ['takeUntil', 'skipUntil', 'sample', 'buffer'].flatMap((name) => [
      [`${name}(stream)`, (rx, a, b) => a.pipe(rx[name](b))],
      [`${name}(array)`, (rx, a) => a.pipe(rx[name]([1]))],
    ]),
  ),
  'window(stream)': (rx, a, b) => a.pipe(rx.window(b), rx.mergeMap(rx.toArray())),
  'share(config)': (rx, a) => a.pipe(rx.share({ connector: () => new stock.BehaviorSubject(0) })),
  'shareReplay(size, time)': (rx, a) => a.pipe(rx.shareReplay(2, 1e6), rx.repeat(2)),
  'shareReplay(config)': (rx, a) =>
    a.pipe(rx.shareReplay({ bufferSize: 1, refCount: true }), rx.repeat(2)),
  'connect(selector, config)': (rx, a) =>
    a.pipe(
      rx.connect((shared) => rx.concat(shared, shared), {
        connector: () => new rx.ReplaySubject(1),
      }),
    ),
};

test.each(Object.entries(FORMS))('%s', (_, form) => {
  const run = (rx, legacy) => {
    const [a, b] = [new rx.Subject(), new rx.Subject()];
    const seen = record(form(rx, a, b, legacy));
    [a, b, a, a, b, a].forEach((subject, i) => subject.next(i));
    a.complete();
    b.next('last');
    b.complete();
    return seen;
  };
  expect(run(lockstep, lockstepOperators)).toEqual(run(stock, stockOperators));
});

const HOOKS = ['subscribe', 'next', 'error', 'complete', 'unsubscribe', 'finalize'];

describe.each<[string, (log) => unknown[]]>([
  ['tap()', () => []],
  ['tap(null)', () => [null]],
  ['tap(next)', (log) => [log('next')]],
  ['tap(null, error, complete)', (log) => [null, log('error'), log('complete')]],
  ['tap(observer)', (log) => [Object.fromEntries(HOOKS.map((hook) => [hook, log(hook)]))]],
  ...['next', 'error', 'complete', 'subscribe'].map((thrower): [string, (log) => unknown[]] => [
    `tap(observer), whose ${thrower} throws`,
    (log) => [Object.fromEntries(HOOKS.map((hook) => [hook, log(hook, hook === thrower)]))],
  ]),
])('%s', (_, argumentsWith) => {
  test.each(['complete', 'error', 'unsubscribe'])('calls what RxJS calls, up to %s', (end) => {
    const run = (rx, { tap }) => {
      const calls = [];
      const log =
        (hook: string, throws = false) =>
        (...args) => {
          calls.push([hook, ...args]);
          if (throws) throw hook;
        };
      const source = new rx.Subject();
      const subscription = source
        .pipe(tap(...argumentsWith(log)))
        .subscribe({ next: log('got'), error: log('failed'), complete: log('ended') });
      source.next(1);
      (end === 'unsubscribe' ? subscription : source)[end]('lost');
      source.next(2);
      return calls;
    };
    expect(run(lockstep, lockstep)).toEqual(run(stock, stock));
    expect(lockstepOperators.tap).toBe(lockstep.tap);
  });
});

test.each([true, false])('connectable with resetOnDisconnect: %s', (resetOnDisconnect) => {
  const run = (rx) => {
    const source = new rx.Subject();
    const shared = rx.connectable(source, {
      connector: () => new rx.ReplaySubject(),
      resetOnDisconnect,
    });
    const early = record(shared);
    source.next('before');
    const connection = shared.connect();
    const same = shared.connect() === connection;
    source.next('first run');
    connection.unsubscribe();
    shared.connect();
    source.next('second run');
    return [same, early, record(shared)];
  };
  expect(run(lockstep)).toEqual(run(stock));
});

test.each([
  ['connect', (source, join) => source.pipe(lockstep.connect(join))],
  [
    'connectable',
    (source, join) => ((shared) => (shared.connect(), join(shared)))(lockstep.connectable(source)),
  ],
  ['window', (source, join) => source.pipe(lockstep.window(stock.NEVER), stock.mergeMap(join))],
])('%s is a fan-out that opens a turn', (_, through) => {
  const source = new stock.Subject();
  const seen = record(through(source, (shared) => lockstep.combineLatest([shared, shared])));
  source.next(1);
  source.next(2);
  expect(seen.map(String)).toEqual(['1,1', '2,2']);
});
