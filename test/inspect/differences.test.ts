// What a recording says of RxJS is checked against a real run of the same program on RxJS.
import { EventEmitter } from 'node:events';
import fc from 'fast-check';
import { state } from 'rx-lockstep';
import { reportDifferences } from 'rx-lockstep/inspect';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { Port } from '../../src/engine/streams/port';
import { origin } from '../../src/streams/origin';
import { programs } from '../properties/pipelines/program';
import { trace as runPipeline } from '../properties/pipelines/trace';
import { settings } from '../properties/settings';
import { collectGarbage } from '../support/gc';
import { here, lines, record } from './support';

const { filter, map } = stock;
const negated = map((v: number) => -v);
const textOf = (value) => (Array.isArray(value) ? `[${value.map(textOf).join(', ')}]` : `${value}`);

/** Sets a program up, and returns its last write. `see` logs a stream. */
type Program = (rx, see: (stream) => void) => () => void;

/** What the logged streams give for the last write. */
function resultOf(rx, program: Program) {
  const seen: string[] = [];
  const write = program(rx, (stream) =>
    stream.subscribe({ next: (v) => seen.push(textOf(v)), complete: () => seen.push('complete') }),
  );
  seen.length = 0;
  write();
  return seen;
}

/** `a` and `b` follow from one subject, and a bystander has made `first` the first to hear of it. */
const tied =
  (first: 'a' | 'b', join: (rx, a, b) => unknown): Program =>
  (rx, see) => {
    const n = new rx.Subject();
    const inputs = { a: n.pipe(rx.share()), b: n.pipe(negated, rx.share()) };
    inputs[first].subscribe();
    see(join(rx, inputs.a, inputs.b));
    return () => n.next(1);
  };

const diamond =
  (make: (rx) => [unknown, (v) => void]): Program =>
  (rx, see) => {
    const [n, send]: [any, any] = make(rx);
    see(rx.combineLatest([n, n.pipe(negated)]));
    send(1);
    return () => send(2);
  };

const subject = (rx): [any, any] => ((n) => [n, (v) => n.next(v)])(new rx.Subject());
const zero = stock.startWith(0);

test.each<[string, string, string, Program]>([
  ['a diamond', 'glitch', 'combineLatest', diamond(subject)],
  [
    'a diamond on events',
    'glitch',
    'combineLatest',
    diamond((rx) => ((e) => [rx.fromEvent(e, 'n'), (v) => e.emit('n', v)])(new EventEmitter())),
  ],
  [
    'a diamond on a share',
    'glitch',
    'combineLatest',
    diamond((rx) => ((n) => [n.pipe(rx.share()), (v) => n.next(v)])(new stock.Subject())),
  ],
  [
    'a late input',
    'glitch',
    'combineLatest',
    tied('b', (rx, a, b) => rx.combineLatest([a.pipe(zero), b.pipe(zero)])),
  ],
  [
    'a stale other',
    'glitch',
    'withLatestFrom',
    tied('a', (rx, a, b) => a.pipe(rx.withLatestFrom(b.pipe(zero)))),
  ],
  ['a merge', 'tie', 'merge', tied('b', (rx, a, b) => rx.merge(a, b))],
  ['a race', 'tie', 'race', tied('b', (rx, a, b) => rx.race(a, b))],
  ['a last value', 'tie', 'takeUntil', tied('a', (rx, a, b) => a.pipe(rx.takeUntil(b)))],
  ['a first value', 'tie', 'skipUntil', tied('a', (rx, a, b) => a.pipe(rx.skipUntil(b)))],
  ['a sample', 'tie', 'sample', tied('b', (rx, a, b) => a.pipe(zero, rx.sample(b)))],
  ['a buffer', 'tie', 'buffer', tied('b', (rx, a, b) => a.pipe(zero, rx.buffer(b)))],
  [
    'a clamp',
    'reversal',
    'a write inside a write',
    (rx, see) => {
      const n = new rx.Subject();
      n.subscribe((v) => v > 10 && n.next(10));
      see(n);
      return () => n.next(99);
    },
  ],
  [
    'an operator that writes',
    'reversal',
    'a write inside a write',
    (rx, see) => {
      const n = new rx.Subject();
      see(n.pipe(rx.tap((v) => v > 10 && n.next(10))));
      return () => n.next(99);
    },
  ],
  ...['share', 'shareReplay'].map((name): [string, string, string, Program] => [
    `a newcomer to a ${name}`,
    'glitch',
    'a subscription to a share',
    (rx, see) => {
      const n = new rx.Subject();
      n.subscribe((v) => v === 2 && see(copy));
      const copy = n.pipe(negated, name === 'share' ? rx.share() : rx.shareReplay(1));
      copy.subscribe();
      n.next(1);
      return () => n.next(2);
    },
  ]),
])('%s is a %s, with the results that both libraries give', (_, kind, what, program) => {
  const rxjs = resultOf(stock, program);
  const recording = record();
  const ours = resultOf(lockstep, program);
  expect(ours).not.toEqual(rxjs);
  const site = expect.stringContaining('differences.test.ts:');
  expect(recording.differences).toEqual([{ kind, what, site, count: 1, rxjs, lockstep: ours }]);
});

test.each<[string, Program, string[], string[]]>([
  [
    'switchMap',
    tied('a', (rx, a, b) =>
      b.pipe(
        zero,
        rx.switchMap(() => a),
      ),
    ),
    ['inner 1', 'outer -1'],
    ['outer -1'],
  ],
  [
    'switchMap',
    tied('a', (rx, a, b) =>
      b.pipe(
        zero,
        rx.switchMap(() => a.pipe(negated)),
      ),
    ),
    ['inner what follows from 1', 'outer -1'],
    ['outer -1'],
  ],
  [
    'mergeMap',
    tied('a', (rx, a, b) =>
      b.pipe(
        zero,
        rx.mergeMap((v) => (v ? [v] : a)),
      ),
    ),
    ['inner 1', 'outer -1', 'inner -1', 'inner complete'],
    ['outer -1', 'inner -1', 'inner complete', 'inner 1'],
  ],
  [
    'audit',
    tied('b', (rx, a, b) =>
      a.pipe(
        zero,
        rx.audit(() => b),
      ),
    ),
    ['notifier -1', 'source 1', '…'],
    ['source 1', 'notifier -1'],
  ],
])('a tie of %s shows the order of its inputs', (what, program, rxjs, ours) => {
  const recording = record();
  expect(resultOf(lockstep, program)).not.toEqual(resultOf(stock, program));
  expect(recording.differences).toMatchObject([{ kind: 'tie', what, rxjs, lockstep: ours }]);
});

test.each<[string, Program]>([
  ['a tie that RxJS gives to the same winner', tied('a', (rx, a, b) => rx.merge(a, b))],
  ['a tie that changes no result', tied('b', (rx, a, b) => rx.merge(a, b.pipe(negated)))],
  ['a first pair', tied('b', (rx, a, b) => rx.combineLatest([a, b]))],
  [
    'a notifier that says nothing',
    tied('a', (rx, a, b) => a.pipe(rx.takeUntil(b.pipe(filter(() => false))))),
  ],
  ['a zip', tied('b', (rx, a, b) => rx.zip(a, b))],
  [
    'a concatMap',
    tied('a', (rx, a, b) =>
      b.pipe(
        zero,
        rx.concatMap(() => a),
      ),
    ),
  ],
  [
    'an echo',
    (rx, see) => {
      const n = new rx.Subject();
      see(n);
      n.subscribe((v) => v > 10 && n.next(10));
      return () => n.next(99);
    },
  ],
])('%s is no difference', (_, program) => {
  const recording = record();
  expect(resultOf(lockstep, program)).toEqual(resultOf(stock, program));
  expect(String(recording.differences)).toBe('No difference from RxJS.');
});

test('a random program that runs as on RxJS has no difference', () => {
  fc.assert(
    fc.property(programs({ nested: true }), (program) => {
      const reports = [];
      const end = reportDifferences((report) => reports.push(report));
      const log = runPipeline(lockstep, program);
      end();
      expect([log, reports]).toEqual([runPipeline(stock, program), []]);
    }),
    settings(200),
  );
});

test('on random diamonds, it reports a join just if its output differs, and with that output', () => {
  const JOINS = {
    combineLatest: (rx, a, b) => rx.combineLatest([a, b]),
    withLatestFrom: (rx, a, b) => a.pipe(rx.withLatestFrom(b)),
    merge: (rx, a, b) => rx.merge(a, b),
    race: (rx, a, b) => rx.race(a, b),
    skipUntil: (rx, a, b) => a.pipe(rx.skipUntil(b)),
    sample: (rx, a, b) => a.pipe(rx.sample(b)),
    buffer: (rx, a, b) => a.pipe(rx.buffer(b)),
  };
  const WAYS = {
    map: () => negated,
    filter: () => filter((v: number) => v % 2 !== 0),
    share: (rx) => rx.share(),
    replay: (rx) => rx.shareReplay(1),
    twice: (rx) => rx.concatMap((v) => [v, v * 10]),
  };
  const way = fc.array(fc.constantFrom(...Object.keys(WAYS)), { maxLength: 3 });
  const bystanders = fc.array(fc.nat(1), { maxLength: 2 });
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(JOINS)),
      way,
      way,
      bystanders,
      (join, a, b, first) => {
        const program: Program = (rx, see) => {
          const n = new rx.BehaviorSubject(2);
          const inputs = [a, b].map((kinds) => n.pipe(...kinds.map((kind) => WAYS[kind](rx))));
          for (const i of first) inputs[i].subscribe();
          see(JOINS[join](rx, ...inputs));
          return () => n.next(3);
        };
        const rxjs = resultOf(stock, program);
        using recording = record();
        const ours = resultOf(lockstep, program);
        fc.pre(rxjs.length <= 10);
        const expected =
          String(rxjs) === String(ours) ? [] : [{ what: join, rxjs, lockstep: ours }];
        expect(recording.differences).toMatchObject(expected);
      },
    ),
    settings(200),
  );
});

test('groups by the line that made the join, and prints a short report', () => {
  const recording = record();
  const n = new lockstep.BehaviorSubject(1);
  const [pairs, line] = [lockstep.combineLatest([n, n.pipe(negated)]), here()];
  pairs.subscribe();
  pairs.subscribe();
  [2, 3].forEach((v) => n.next(v));
  recording.unsubscribe();
  n.next(4);
  expect(recording.differences).toMatchObject([{ site: line, count: 4 }]);
  expect(lines(recording.differences)).toEqual([
    '1 place differs from RxJS.',
    'glitch: combineLatest (4 times)',
    'RxJS:        [2, -1], then [2, -2]',
    'rx-lockstep: [2, -2]',
  ]);
});

test('names the line of a write inside a write', () => {
  const recording = record();
  const n = new lockstep.Subject<number>();
  const [, line] = [n.subscribe((v) => v > 10 && n.next(10)), here()];
  n.subscribe();
  n.next(99);
  expect(recording.differences).toMatchObject([{ site: line }]);
});

test('knows no value from before the recording', () => {
  const n = new lockstep.BehaviorSubject(1);
  lockstep.combineLatest([n, n.pipe(negated)]).subscribe();
  const recording = record();
  n.next(2);
  expect(recording.differences).toMatchObject([{ rxjs: ['[2, …]', '[2, -2]'] }]);
});

test('a signal is no program of RxJS', () => {
  const recording = record();
  const n = state(1);
  lockstep.combineLatest([n, n.pipe(negated)]).subscribe();
  n.value = 2;
  expect(recording.differences).toEqual([]);
});

test('keeps no value alive', async () => {
  const recording = record();
  const n = new lockstep.Subject<object>();
  const subscription = lockstep.combineLatest([n, n]).subscribe();
  const refs = [1, 2, 3].map((id) => ((value) => (n.next(value), new WeakRef(value)))({ id }));
  await collectGarbage();
  expect(refs.slice(0, 2).map((ref) => ref.deref())).toEqual([undefined, undefined]);
  expect(recording.differences).toHaveLength(1);
  subscription.unsubscribe();
});

describe('a stock join', () => {
  const kindsOf = (join: (n, other) => stock.Observable<unknown>) => {
    const recording = record();
    const [n, other] = [new lockstep.BehaviorSubject(1), new lockstep.BehaviorSubject(1)];
    join(n, other).subscribe();
    [2, 3].forEach((v) => (n.next(v), other.next(v)));
    return recording.warnings.map(({ kind }) => kind);
  };

  test.each<[string, (n, other) => stock.Observable<unknown>]>([
    ['combineLatest', (n) => stock.combineLatest([n, n.pipe(negated)])],
    ['withLatestFrom', (n) => n.pipe(stock.withLatestFrom(n.pipe(lockstep.share())))],
    ['merge', (n) => stock.merge(n, lockstep.combineLatest([n, n]))],
  ])('is warned of once if it is a %s that one write reaches twice', (_, join) => {
    expect(kindsOf(join)).toEqual(['stock join']);
  });

  test.each<[string, (n, other) => stock.Observable<unknown>]>([
    ['has separate inputs', (n, other) => stock.combineLatest([n, other])],
    ['only hears the replay of its inner', (n, other) => n.pipe(stock.switchMap(() => other))],
    ['has one input at a time', (n) => n.pipe(stock.take(2), stock.concatWith(n))],
    [
      'is inside one of ours',
      (n) =>
        n.pipe(
          lockstep.sample(n),
          lockstep.audit(() => n),
        ),
    ],
    ['is fed by hand', (n, other) => (n.subscribe(other), stock.merge(n, other))],
  ])('is not if it %s', (_, join) => expect(kindsOf(join)).toEqual([]));

  test('is named by the line that subscribed it', () => {
    const recording = record();
    const n = new lockstep.Subject<number>();
    const [, line] = [stock.combineLatest([n, n]).subscribe(), here()];
    n.next(1);
    expect(recording.warnings[0].message).toEqual(line);
  });
});

describe('reportDifferences', () => {
  test('prints the differences and the stock joins when it is ended, once', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const end = reportDifferences();
    const n = new lockstep.BehaviorSubject(1);
    for (const rx of [lockstep, stock]) rx.combineLatest([n, n]).subscribe();
    n.next(2);
    // Jest would take a parameter for a `done` callback.
    expect(end).toHaveLength(0);
    end();
    end();
    expect(warn.mock.calls).toEqual([
      [
        expect.stringMatching(
          /^rx-lockstep: 1 place differs.*\nglitch: [^]*\nwarning: a stock join/,
        ),
      ],
    ]);
    warn.mockRestore();
  });

  test('leaves no method wrapped', () => {
    const methods = () => [
      stock.Observable.prototype.subscribe,
      stock.Subscriber.prototype.next,
      Port.prototype.receive,
      origin.of,
    ];
    const before = methods();
    const end = reportDifferences();
    expect(methods().filter((method) => before.includes(method))).toEqual([]);
    end();
    expect(methods()).toEqual(before);
  });
});
