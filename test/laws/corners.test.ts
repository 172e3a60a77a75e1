// Small programs in which the laws meet. The properties found them, and only seldom draw them.
import { batch, derived, state } from 'rx-lockstep';
import { hold } from 'rx-lockstep/operators';
import {
  BehaviorSubject,
  combineLatest,
  map,
  merge,
  mergeMap,
  of,
  share,
  shareReplay,
  skip,
  Subject,
  switchMap,
  toArray,
  window,
} from 'rx-lockstep/rxjs';
import { record, reportedBy } from '../support/record';

test('a window that closes in a batch is combined with the write that filled it', () => {
  const [source, edges] = [new BehaviorSubject(0), new BehaviorSubject(0)];
  const seen = record(combineLatest([source, source.pipe(window(edges), mergeMap(toArray()))]));
  batch(() => (source.next(1), edges.next(1)));
  expect(seen).toEqual([
    [0, [0]],
    [1, [1]],
  ]);
});

test('a read does not make a known writer by hand run ahead of its place', () => {
  const [source, first, second] = [0, 0, 0].map((n) => new BehaviorSubject(n));
  source.subscribe(first);
  source.subscribe(second);
  const copy = derived(() => second.value);
  const seen = [];
  first.subscribe((n) => seen.push([n, copy.value]));
  source.next(1);
  expect(seen).toEqual([
    [0, 0],
    [1, 0],
  ]);
  expect(copy.value).toBe(1);
});

test('a write made by hand during a replay is waited for from then on', () => {
  const [source, first, second] = [0, 0, 0].map((n) => new BehaviorSubject(n));
  source.subscribe(first);
  source.subscribe(second);
  const joined = record(combineLatest([first, second]));
  const computed = record(derived(() => [first.value, second.value]));
  source.next(1);
  expect(joined.map(String)).toEqual(['0,0', '1,1']);
  expect(computed).toEqual(joined);
});

/** Joins a shared stream with itself: each pair must hold one value twice. */
function paired(source) {
  const top = source.pipe(shareReplay({ bufferSize: 1, refCount: true }));
  return combineLatest([top, top]);
}

test('a diamond that is pulled stays in step under an inner that replays several values', () => {
  const n = new BehaviorSubject(0);
  const diamond = paired(n.pipe(switchMap((v) => of(v, v + 1))));
  const seen = record(combineLatest([n, diamond], (_, pair) => pair));
  seen.length = 0;
  n.next(10);
  expect(seen).toEqual([
    [10, 10],
    [11, 11],
  ]);
});

test('a diamond that is subscribed between two writes of a batch stays in step', () => {
  const [first, second] = [new BehaviorSubject('old'), new Subject()];
  let seen;
  first.pipe(skip(1)).subscribe(() => (seen = record(paired(merge(second, first)))));
  batch(() => (first.next('a'), second.next('b')));
  expect(seen.filter(([left, right]) => left !== right)).toEqual([]);
  expect(seen.at(-1)).toEqual(['b', 'b']);
});

test('an outgoing inner runs no code when the outer reads a share that the inner reads too', () => {
  const n = new BehaviorSubject(0);
  const mirror = n.pipe(switchMap(() => n));
  const shared = mirror.pipe(shareReplay({ bufferSize: 1, refCount: true }));
  const calls = [];
  const lookUp = (name) => mirror.pipe(switchMap((v) => (calls.push(`${name} ${v}`), shared)));
  lookUp('outer')
    .pipe(switchMap((v) => lookUp(`inner of ${v}:`)))
    .subscribe();
  calls.length = 0;
  n.next(1);
  expect(calls).toEqual(['outer 1', 'inner of 1: 1']);
});

test('a derivation that waits for a write made by hand is no cycle for its other readers', () => {
  const [source, copy] = [state(0), new BehaviorSubject(0)];
  const sum = derived(() => source.value + copy.value);
  const totals = record(sum);
  source.subscribe(copy);
  const read = [];
  copy.subscribe(() => read.push(sum.value));
  expect(reportedBy(() => source.next(1))).toEqual([]);
  expect([totals, read]).toEqual([
    [0, 2],
    [0, 2],
  ]);
});

test('an inner is not replayed a fed-back value before its outer has had it', () => {
  const n = new BehaviorSubject(0);
  n.subscribe((v) => v > 10 && n.next(10));
  const seen = record(
    n.pipe(
      switchMap(
        () => n,
        (outer, inner) => `${outer} ${inner}`,
      ),
    ),
  );
  n.next(99);
  expect(seen).toEqual(['0 0', '99 99', '10 10']);
});

test.each([
  ['outer', (n, copy) => [copy, n]],
  ['inner', (n, copy) => [n, copy]],
])('a BehaviorSubject written twice in a batch is in step with its derivation as %s', (_, pick) => {
  const n = new BehaviorSubject(0);
  const [outer, inner] = pick(
    n,
    derived(() => n.value),
  );
  const seen = record(
    outer.pipe(
      switchMap(
        () => inner,
        (a, b) => [a, b],
      ),
    ),
  );
  batch(() => (n.next(1), n.next(2)));
  expect(seen.filter(([a, b]) => a !== b)).toEqual([]);
  expect(seen.at(-1)).toEqual([2, 2]);
});

describe('a join whose subscriber writes back', () => {
  test('to a state that it combines stays in step', () => {
    const n = state(0);
    const seen = [];
    combineLatest([n, n.pipe(map((v) => -v))]).subscribe(([a, b]) => {
      seen.push(`${a} ${b}`);
      if (a > 10) n.next(10);
    });
    n.next(99);
    expect(seen).toEqual(['0 0', '99 -99', '10 -10']);
  });

  test('waits for the inner join that is still delivering', () => {
    const [a, b] = [new BehaviorSubject(0), new BehaviorSubject(0)];
    const seen = [];
    combineLatest([b, combineLatest([a, b])]).subscribe(([outerB, [innerA, innerB]]) => {
      seen.push(`${innerA} ${outerB} ${innerB}`);
      if (innerA > outerB) b.next(innerA);
    });
    a.next(1);
    expect(seen).toEqual(['0 0 0', '1 0 0', '1 1 1']);
  });

  test('stays in step in later turns', () => {
    const [a, b] = [new BehaviorSubject(0), new BehaviorSubject(0)];
    const both = combineLatest([b, a], (x, y) => `${x}${y}`);
    const seen = [];
    combineLatest([both, both, both])
      .pipe(shareReplay(1))
      .subscribe((all) => (seen.push(String(all)), all[0] === '01' && a.next(2)));
    a.next(1);
    seen.length = 0;
    b.next(1);
    expect(seen).toEqual(['12,12,12']);
  });
});

test('a replay inside a batch does not put a share out of step for its other subscribers', () => {
  const [a, b] = [new BehaviorSubject(0), new BehaviorSubject(0)];
  const both = combineLatest([a, b], (x, y) => `${x}${y}`);
  const shared = both.pipe(shareReplay(1));
  const seen = record(combineLatest([shared, both]));
  batch(() => (b.next(1), shared.subscribe(), a.next(1)));
  expect(seen.filter(([replayed, own]) => replayed !== own)).toEqual([]);
  expect(seen.at(-1)).toEqual(['11', '11']);
});

test('a subscriber can clamp a subject from behind a switch while a derivation reads it', () => {
  const n = new BehaviorSubject(0);
  const seen = record(derived(() => n.value));
  n.pipe(switchMap(() => n)).subscribe((v) => v > 10 && n.next(10));
  n.next(99);
  expect(seen.at(-1)).toBe(10);
});

test('a switch whose outer and inner both answer twice ends on the settled value', () => {
  for (const bystander of [false, true]) {
    const n = new BehaviorSubject(0);
    const shared = n.pipe(shareReplay({ bufferSize: 1, refCount: true }));
    if (bystander) shared.subscribe();
    const twice = merge(n, shared);
    const seen = record(twice.pipe(switchMap(() => twice)));
    seen.length = 0;
    n.next(1);
    expect(new Set(seen)).toEqual(new Set([1]));
  }
});

test('a join of hand-made copies is settled with what a twin of it writes by hand', () => {
  const [n, a, b, total] = [0, 0, 0, 0].map((v) => new BehaviorSubject(v));
  n.subscribe(a);
  n.subscribe(b);
  const sum = combineLatest([b, a], (x, y) => x + y);
  sum.subscribe(total);
  const copy = derived(() => total.value);
  const seen = [];
  sum.subscribe((v) => seen.push(`${v} ${copy.value}`));
  n.next(1);
  expect(seen).toEqual(['0 0', '2 2']);
});

test.each([
  ['a derivation', (a, b) => derived(() => [a.value, b.value])],
  ['a share', (a, b) => combineLatest([a, b]).pipe(shareReplay(1))],
])('a write that comes round to a join through %s that is delivering stays in step', (_, join) => {
  const [a, b] = [new BehaviorSubject(0), new BehaviorSubject(0)];
  const seen = [];
  combineLatest([join(a, b), b]).subscribe(([[innerA, innerB], outerB]: any) => {
    seen.push(`${innerA} ${innerB} ${outerB}`);
    if (innerA > outerB) b.next(innerA);
  });
  a.next(1);
  expect(seen).toEqual(['0 0 0', '1 0 0', '1 1 1']);
});

test('a derivation of a subject and its held copy is in step when a batch writes twice', () => {
  const n = new BehaviorSubject(0);
  const held = n.pipe(hold());
  const pairs = [];
  n.pipe(switchMap(() => held)).subscribe();
  derived(() => pairs.push([held.value, n.value])).subscribe();
  batch(() => (n.next(1), n.next(2)));
  expect(pairs).toEqual([
    [0, 0],
    [2, 2],
  ]);
});

test('a switch on a share of a subject is in step with that subject when it is written back', () => {
  const n = new BehaviorSubject(0);
  const shared = n.pipe(shareReplay(1));
  shared.subscribe((v) => v > 10 && n.next(10));
  const seen = record(
    shared.pipe(
      switchMap(
        () => n,
        (outer, inner) => [outer, inner],
      ),
    ),
  );
  n.next(99);
  expect(seen.filter(([outer, inner]) => outer !== inner)).toEqual([]);
  expect(seen.at(-1)).toEqual([10, 10]);
});

test('two switches get a counted share settled, when it is the only subscriber of its source', () => {
  const n = new BehaviorSubject(0);
  const shared = n.pipe(shareReplay({ bufferSize: 1, refCount: true }));
  const compared = derived(() => n.value).pipe(
    switchMap(
      () => shared,
      (own, replayed) => `${own} ${replayed}`,
    ),
  );
  const seen = [record(compared), record(compared)];
  n.next(1);
  expect(seen).toEqual([
    ['0 0', '1 1'],
    ['0 0', '1 1'],
  ]);
});

test('who joins a share in mid-batch gets a later write, also if a switch took that write early', () => {
  const [early, late] = [new BehaviorSubject(0), new BehaviorSubject(0)];
  const shared = late.pipe(
    switchMap((v) => early.pipe(map((w) => `${v} ${w}`))),
    share(),
  );
  shared.subscribe();
  let seen;
  early.pipe(skip(1)).subscribe(() => (seen = record(shared)));
  batch(() => (early.next(1), late.next(1)));
  expect(seen).toEqual(['1 1']);
});

test('a value fed back during a replay into a switch stays in derivations', () => {
  const [choice, n] = [new Subject<void>(), new BehaviorSubject(0)];
  const seen = record(derived(() => n.value));
  choice.pipe(switchMap(() => n)).subscribe((v) => v === 0 && n.next(1));
  choice.next();
  expect(seen).toEqual([0, 1]);
});

test('two subjects that feed each other from a batch end with a message', () => {
  const [a, b] = [new Subject<number>(), new Subject<number>()];
  a.subscribe(b);
  const back = b.subscribe(a);
  expect(() => batch(() => [a, b, a, b].forEach((subject) => subject.next(1)))).toThrow('Runaway');
  back.unsubscribe();
  const seen = record(b);
  a.next(2);
  expect(seen).toEqual([2]);
}, 60_000);

test('windows that close in one write close in order', () => {
  const n = new Subject<number>();
  const twice = merge(
    n,
    n.pipe(
      map((v) => -v),
      share(),
    ),
  );
  const seen = record(twice.pipe(window(twice), mergeMap(toArray())));
  n.next(1);
  expect(seen.flat()).toEqual([1, -1]);
  expect(seen[0][0]).toBe(1);
});

test('a derivation that its own run has made stale delivers the second result too', () => {
  const n = state(0);
  const settling = derived(() => {
    const { value } = n;
    if (value === 1) n.value = 2;
    return value;
  });
  const seen = record(settling);
  n.value = 1;
  expect(seen.at(-1)).toBe(2);
});
