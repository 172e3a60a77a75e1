// Law 5 for the joins that the drop-in alone has. test/laws/ties.test.ts has the others.
import { batch } from 'rx-lockstep';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { Tap } from '../../src/engine/streams/tap';
import { record } from '../support/record';

const { filter, map, take, toArray } = stock;
const even = filter((v: string) => Number(v[1]) % 2 === 0);
const odd = filter((v: string) => Number(v[1]) % 2 === 1);
const after = (prefix) => map((v) => `${prefix}${v}`);
const failing = map((v: string) => {
  if (v[1] === '2') throw v;
  return v;
});
const bracketed = (rx) => rx.mergeMap((window) => window.pipe(toArray(), map(String)));

/** `a` and `b` both follow from 1, 2, 3 and 4. */
const TIES: Record<string, [(rx, a, b) => unknown, unknown[]]> = {
  mergeMap: [
    (rx, a, b) =>
      a.pipe(
        odd,
        rx.mergeMap((v) => b.pipe(after(v), rx.startWith(v))),
      ),
    ['a1', 'a1b2', 'a3', 'a1b3', 'a1b4', 'a3b4'],
  ],
  mergeAll: [
    (rx, a, b) => rx.of(b.pipe(even), a.pipe(even)).pipe(rx.mergeAll()),
    ['b2', 'a2', 'b4', 'a4'],
  ],
  mergeScan: [
    (rx, a, b) =>
      a.pipe(
        take(2),
        rx.mergeScan((all, v) => b.pipe(take(1), rx.startWith(all + v)), ''),
      ),
    ['a1', 'a1a2', 'b2', 'b3', 'complete'],
  ],
  expand: [
    (rx, a, b) => a.pipe(rx.expand((v) => (v === 'a1' ? b.pipe(even) : []))),
    ['a1', 'a2', 'b2', 'a3', 'a4', 'b4'],
  ],
  concatMap: [
    (rx, a, b) =>
      a.pipe(
        failing,
        rx.concatMap(() => b),
      ),
    [{ error: 'a2' }],
  ],
  exhaustMap: [
    (rx, a, b) => a.pipe(rx.exhaustMap((v) => b.pipe(take(1), after(v)))),
    ['a1b2', 'a3b4'],
  ],
  audit: [(rx, a, b) => a.pipe(rx.audit(() => b)), ['a2', 'a4']],
  debounce: [
    (rx, a, b) =>
      a.pipe(
        filter((v) => v !== 'a4'),
        rx.debounce(() => b),
      ),
    ['a3'],
  ],
  throttle: [(rx, a, b) => a.pipe(rx.throttle(() => b)), ['a1', 'a3']],
  'throttle, trailing': [
    (rx, a, b) => a.pipe(rx.throttle(() => b, { leading: false, trailing: true })),
    ['a2', 'a3', 'a4'],
  ],
  delayWhen: [
    (rx, a, b) => a.pipe(rx.delayWhen((v) => (v === 'a1' ? b.pipe(even) : [0]))),
    ['a2', 'a1', 'a3', 'a4'],
  ],
  bufferWhen: [
    (rx, a, b) =>
      a.pipe(
        rx.bufferWhen(() => b.pipe(even)),
        map(String),
      ),
    ['a1,a2', 'a3,a4'],
  ],
  windowWhen: [
    (rx, a, b) =>
      a.pipe(
        rx.windowWhen(() => b.pipe(even)),
        bracketed(rx),
      ),
    ['a1,a2', 'a3,a4'],
  ],
  bufferToggle: [
    (rx, a, b) =>
      a.pipe(
        rx.bufferToggle(b.pipe(odd), () => b),
        map(String),
      ),
    ['a1,a2', 'a3,a4'],
  ],
  windowToggle: [
    (rx, a, b) =>
      a.pipe(
        rx.windowToggle(b.pipe(odd), () => b),
        bracketed(rx),
      ),
    ['a1,a2', 'a3,a4'],
  ],
  groupBy: [
    (rx, a, b) =>
      a.pipe(
        rx.groupBy(() => 0, { duration: () => b }),
        bracketed(rx),
      ),
    ['a1,a2', 'a3,a4'],
  ],
  distinct: [(rx, a, b) => a.pipe(rx.distinct(() => 0, b.pipe(even))), ['a1', 'a3']],
  sequenceEqual: [
    (rx, a, b) =>
      a.pipe(
        take(4),
        rx.sequenceEqual(b.pipe(take(4)), (x, y) => x > y),
      ),
    [true, 'complete'],
  ],
  zip: [
    (rx, a, b) => rx.zip(a, b.pipe(failing, rx.startWith('b0'))).pipe(map(String)),
    ['a1,b0', 'a2,b1', { error: 'b2' }],
  ],
  forkJoin: [(rx, a, b) => rx.forkJoin([a.pipe(failing), b.pipe(failing)]), [{ error: 'a2' }]],
  repeatWhen: [
    (rx, a, b) =>
      a.pipe(
        take(1),
        rx.repeatWhen(() =>
          b.pipe(
            filter((v) => v === 'b2'),
            rx.mergeWith(
              b.pipe(
                odd,
                rx.mergeMap(() => rx.throwError(() => 'stop')),
              ),
            ),
          ),
        ),
      ),
    ['a1', 'a3', { error: 'stop' }],
  ],
  retryWhen: [
    (rx, a, b) =>
      a.pipe(
        failing,
        rx.retryWhen(() => b.pipe(take(2))),
      ),
    ['a1', 'a4', 'complete'],
  ],
};

function run(rx, join, bystanders: string, write = (all: () => void) => all()) {
  const n = new rx.Subject();
  const inputs = { a: n.pipe(after('a'), rx.share()), b: n.pipe(after('b'), rx.share()) };
  for (const name of bystanders) inputs[name].subscribe();
  const seen = record(join(rx, inputs.a, inputs.b));
  write(() => [1, 2, 3, 4].forEach((v) => n.next(v)));
  return seen;
}

describe.each(Object.entries(TIES))('%s', (_, [join, expected]) => {
  test.each(['', 'a', 'b', 'ab', 'ba'])('has its winner after bystanders "%s"', (bystanders) => {
    expect(run(lockstep, join, bystanders)).toEqual(expected);
    expect(run(lockstep, join, bystanders, batch)).toEqual(expected);
  });

  test('has no fixed winner on RxJS', () => {
    const results = ['', 'ab', 'ba'].map((bystanders) => run(stock, join, bystanders));
    expect(results).not.toEqual([expected, expected, expected]);
  });
});

// RxJS itself is of two minds about these: its first closing goes before the source, later ones after.
const UNDECIDED = ['bufferWhen', 'windowWhen', 'retryWhen', 'repeatWhen'];

test.each(Object.entries(TIES).filter(([name]) => !UNDECIDED.includes(name)))(
  '%s has the winner that RxJS has where both inputs come straight from one subject',
  (_, [join, expected]) => {
    const n = new stock.Subject();
    const seen = record(join(stock, n.pipe(after('a')), n.pipe(after('b'))));
    [1, 2, 3, 4].forEach((v) => n.next(v));
    expect(seen).toEqual(expected);
  },
);

test('the writes of a batch keep their order', () => {
  const [clicks, done] = [new lockstep.Subject(), new lockstep.Subject()];
  const seen = record(clicks.pipe(lockstep.exhaustMap((v) => done.pipe(take(1), after(v)))));
  clicks.next('a');
  batch(() => (done.next(1), clicks.next('b')));
  done.next(2);
  expect(seen).toEqual(['a1', 'b2']);
});

describe('a stock subject in a batch', () => {
  test('reaches an inner that the same batch has started', () => {
    const [outer, inner] = [
      new stock.Subject<stock.Observable<number>>(),
      new stock.Subject<number>(),
    ];
    const seen = record(outer.pipe(lockstep.mergeAll()));
    batch(() => (outer.next(inner), inner.next(1)));
    expect(seen).toEqual([1]);
  });

  test('is still settled at a join below a mergeMap', () => {
    const n = new stock.Subject<number>();
    const seen = record(lockstep.combineLatest([n.pipe(lockstep.mergeMap((v) => [-v])), n]));
    for (const v of [1, 2]) batch(() => n.next(v));
    expect(seen.map(String)).toEqual(['-1,1', '-2,2']);
  });
});

test('a take stops a synchronous source through a concatMap that a join pulls', () => {
  const n = new lockstep.Subject<number>();
  let produced = 0;
  const many = n.pipe(
    lockstep.mergeMap(() => stock.range(0, 1000).pipe(stock.tap(() => produced++))),
  );
  lockstep
    .combineLatest([
      n,
      many.pipe(
        lockstep.concatMap((v) => [v]),
        take(2),
        map(String),
      ),
    ])
    .subscribe();
  n.next(1);
  expect(produced).toBe(2);
});

test.each([
  ['map', (write) => map((v) => (write(v), v))],
  ['tap', lockstep.tap],
])('a write from a %s below a mergeMap does not overtake the value that made it', (_, operator) => {
  const n = new lockstep.Subject<number>();
  const seen = record(
    n.pipe(
      lockstep.mergeMap((v) => [v]),
      operator((v) => v > 10 && n.next(10)),
    ),
  );
  n.next(99);
  expect(seen).toEqual([99, 10]);
});

test('a thousand inners on one subject do not each ask all the others', () => {
  const [trigger, n] = [new lockstep.Subject<number>(), new lockstep.Subject<number>()];
  trigger.subscribe(n);
  const merged = stock.range(0, 1000).pipe(lockstep.mergeMap(() => n));
  const seen = record(merged);
  const pull = jest.spyOn(Tap.prototype, 'pull');
  trigger.next(1);
  batch(() => n.next(2));
  expect(seen).toHaveLength(2000);
  expect(pull.mock.calls.length).toBeLessThan(1e4);
  pull.mockRestore();
});

test('what follows the end of a stream has the cause of that end', () => {
  const n = new lockstep.Subject<number>();
  const framed = (first, last) => n.pipe(stock.startWith(first), stock.endWith(last));
  const seen = record(
    lockstep.combineLatest([framed('a', 'b'), framed('x', 'y')]).pipe(map(String)),
  );
  n.complete();
  expect(seen).toEqual(['a,x', 'b,y', 'complete']);
});
