import * as rx from 'rxjs';
import { batch, derived, effect, hot, state, Subject } from 'rx-lockstep';
import { named, trace } from 'rx-lockstep/inspect';
import * as ours from 'rx-lockstep/operators';
import { record } from './support';

const { combineLatest, merge, share, switchMap, withLatestFrom } = ours;
const negate = rx.map((x: number) => -x);
const diamond = (source) => combineLatest([source, source.pipe(negate)]);

/** Each program gets one of our subjects and a stock one, and both are written three times. */
function kindsOf(program, write = (subject, value) => subject.next(value)) {
  const recording = record();
  const subjects = [new Subject<number>(), new rx.Subject<number>()];
  program(...subjects)?.subscribe?.();
  for (const value of [1, 2, 3]) for (const subject of subjects) write(subject, value);
  return recording.warnings.map(({ kind }) => kind);
}

test.each<[string, (a, stock) => unknown]>([
  ['a stock subject', (_, stock) => diamond(stock)],
  [
    'a stock subject behind two joins',
    (_, s) => combineLatest([merge(s, rx.NEVER), merge(s, rx.NEVER)]),
  ],
  ['a stock share', (a) => diamond(a.pipe(rx.share()))],
  ['two hots of one stock subject', (_, stock) => combineLatest([hot(stock), hot(stock)])],
  [
    'a tie that goes the wrong way',
    (_, s) => s.pipe(withLatestFrom(s.pipe(rx.take(1), rx.concatWith(s)))),
  ],
])('warns of %s, once', (_, program) => expect(kindsOf(program)).toEqual(['stock fan-out']));

test.each<[string, (a) => unknown]>([
  [
    'a subscriber',
    (a) => {
      const b = new Subject();
      combineLatest([a, b]).subscribe();
      a.subscribe(b);
    },
  ],
  [
    'an effect',
    (a) => {
      const [held, b] = [a.pipe(ours.hold(0)), state(0)];
      effect(() => b.next(held.value));
      return combineLatest([held, b]);
    },
  ],
  [
    'a subscriber that withLatestFrom should have waited for',
    (a) => {
      const b = state(0);
      a.pipe(withLatestFrom(b)).subscribe();
      a.subscribe((value) => b.next(value));
    },
  ],
])('warns of a write by %s', (_, program) => expect(kindsOf(program)).toEqual(['hand-made write']));

test.each<[string, (a, stock) => unknown]>([
  ['a diamond', (a) => diamond(a)],
  ['a diamond on hot', (_, stock) => diamond(hot(stock))],
  ['a diamond on our share', (_, stock) => diamond(stock.pipe(share()))],
  ['independent inputs', (a, stock) => combineLatest([a, stock])],
  ['a stock subject in the right order', (_, stock) => stock.pipe(withLatestFrom(stock))],
  ['a merge of a diamond', (a) => merge(a, a.pipe(negate))],
  ['a switch to its own source', (a) => a.pipe(switchMap(() => a.pipe(rx.startWith(0))))],
  [
    'several answers to one value, on alternate inputs',
    (_, stock) => {
      const events = hot<number>(stock.pipe(rx.mergeMap(() => [0, 1, 0])));
      return combineLatest(rx.partition(events, (x) => x === 1));
    },
  ],
  [
    'feedback from the join',
    (a) => {
      const b = state(0);
      combineLatest([a, b]).subscribe(([value]) => b.next(value as number));
    },
  ],
  [
    'a clamp',
    (a) => {
      combineLatest(rx.partition(a, (x: number) => x > 1)).subscribe();
      a.subscribe((value) => value > 1 && a.next(1));
    },
  ],
  [
    'two writes in one handler',
    (a) => {
      const [x, y] = [state(0), state(0)];
      a.subscribe((value) => [x.next(value), y.next(value)]);
      return combineLatest([x, derived(() => y.value)]);
    },
  ],
  [
    'a write by hand that comes in time',
    (a) => {
      const b = new Subject();
      a.subscribe(b);
      return combineLatest([a, b]);
    },
  ],
])('is silent on %s', (_, program) => expect(kindsOf(program)).toEqual([]));

test('is silent on a stock subject that is written in a batch', () => {
  const write = (subject, value) => batch(() => subject.next(value));
  expect(kindsOf((_, stock) => diamond(stock), write)).toEqual([]);
});

test('names the join, the fan-out, their places and the cure, on the console', async () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  using recording = trace();
  const store = named('store')(new rx.Subject<number>());
  diamond(store).pipe(named('view')).subscribe();
  store.next(1);
  await Promise.resolve();
  const { message } = recording.warnings[0];
  expect(message).toMatch(
    /^combineLatest into "view", subscribed at \S+warnings.test.ts:\S+ was fed twice by one value of stock subject "store" \(\S+warnings.test.ts:.*hot\(\)/,
  );
  expect(warn.mock.calls).toEqual([[`rx-lockstep: ${message}`]]);
  warn.mockRestore();
});

describe('two held streams that one reader joins', () => {
  const sumOf = (source) => {
    const [a, b] = [source.pipe(ours.hold(0)), source.pipe(negate, ours.hold(0))];
    return () => a.value + b.value;
  };

  test.each<[string, (read) => unknown]>([
    ['an effect', (read) => effect(read)],
    ['a derivation', (read) => derived(read)],
  ])('%s is warned of a stock subject only', (_, reader) => {
    expect(kindsOf((_, stock) => reader(sumOf(stock)))).toEqual(['stock fan-out']);
    expect(kindsOf((a) => reader(sumOf(a)))).toEqual([]);
    expect(kindsOf((_, stock) => reader(sumOf(hot(stock))))).toEqual([]);
  });
});
