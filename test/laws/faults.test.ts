// Law 8.
import { batch, BehaviorSubject, derived, effect, hot, state, Subject } from 'rx-lockstep';
import { combineLatest, fold, hold, switchMap } from 'rx-lockstep/operators';
import { finalize, map, NEVER, Subject as StockSubject } from 'rxjs';
import { record, reportedBy, thrownBy } from '../support/record';

const fault = new Error('fault');
const failOn =
  (bad, error = fault) =>
  (value) => {
    if (value === bad) throw error;
    return value;
  };

test.each([
  ['state', () => state(0)],
  ['BehaviorSubject', () => new BehaviorSubject(0)],
])('a subscriber of a %s that throws is reported, and all go on', (_, make) => {
  const n = make();
  const own = [];
  n.subscribe((v) => own.push(failOn(1)(v)));
  const seen = record(n);
  expect(reportedBy(() => (n.next(1), n.next(2)))).toEqual([fault]);
  expect([own, seen]).toEqual([
    [0, 2],
    [0, 1, 2],
  ]);
});

test('a derivation keeps its error, sends it on, and recovers', () => {
  const n = state(0);
  const run = jest.fn(() => failOn(1)(n.value));
  const inner = derived(run);
  const outer = derived(() => inner.value);
  const seen = record(outer);
  n.value = 1;
  expect([thrownBy(() => outer.value), thrownBy(() => inner.peek())]).toEqual([fault, fault]);
  expect([seen, record(outer)]).toEqual([[0, { error: fault }], [{ error: fault }]]);
  expect(run).toHaveBeenCalledTimes(2);
  n.value = 0;
  expect(record(outer)).toEqual([0]);
});

test('a join does not combine a new value with an input that the same write broke', () => {
  const n = new BehaviorSubject(0);
  const seen = record(combineLatest([n, n.pipe(map(failOn(1)))]));
  n.next(1);
  expect(seen).toEqual([[0, 0], { error: fault }]);
});

test('a held stream keeps the error of its source', () => {
  const n = new Subject<number>();
  const held = n.pipe(fold((_, v) => failOn(1)(v), 0));
  const seen = record(derived(() => held.value));
  n.next(1);
  expect([thrownBy(() => held.value), seen]).toEqual([fault, [0, { error: fault }]]);
});

describe.each([
  ['a state', () => state(0), (n, v) => n.next(v)],
  ['a BehaviorSubject', () => new BehaviorSubject(0), (n, v) => n.next(v)],
  ['a batch', () => state(0), (n, v) => batch(() => n.next(v))],
])('the writer of %s', (_, make, write) => {
  test("gets an effect's error after the rest of the turn, and can write again", () => {
    const n = make();
    const seen = [];
    effect(() => seen.push(`first ${failOn(1)(n.value)}`));
    effect(() => seen.push(`second ${n.value}`));
    expect(thrownBy(() => write(n, 1))).toBe(fault);
    write(n, 2);
    expect(seen.slice(2)).toEqual(['second 1', 'first 2', 'second 2']);
  });

  test('gets several errors as one AggregateError', () => {
    const n = make();
    const errors = [new Error('a'), new Error('b')];
    for (const error of errors) effect(() => failOn(1, error)(n.value));
    const thrown = thrownBy(() => write(n, 1));
    expect([thrown.name, thrown.errors]).toEqual(['AggregateError', errors]);
  });
});

test('a batch that throws delivers what it wrote, and rethrows', () => {
  const n = new Subject();
  const seen = record(n);
  expect(thrownBy(() => batch(() => (n.next(1), failOn(1)(1))))).toBe(fault);
  n.next(2);
  expect(seen).toEqual([1, 2]);
});

test('an effect whose first run throws is ended', () => {
  const n = state(0);
  const run = jest.fn(() => failOn(0)(n.value));
  expect(thrownBy(() => effect(run))).toBe(fault);
  n.value = 1;
  expect(run).toHaveBeenCalledTimes(1);
});

test('an effect whose cleanup throws is ended', () => {
  const n = state(0);
  const running = effect(() => (n.value, () => failOn(1)(1)));
  expect([thrownBy(() => n.next(1)), running.closed]).toEqual([fault, true]);
  n.next(2);
});

test("in a turn without a writer, an effect's error is reported and the stream goes on", () => {
  const ticks = new StockSubject<number>();
  for (const source of [ticks, hot(ticks)]) {
    const held = source.pipe(hold(0));
    effect(() => failOn(1)(held.value));
    expect(reportedBy(() => (ticks.next(1), ticks.next(2)))).toEqual([fault]);
    expect(held.value).toBe(2);
    held.unsubscribe();
  }
});

test('an equals function that throws leaves the state as it was', () => {
  const n = state(0, { equals: (a, b) => a === failOn(1)(b) });
  const seen = record(n);
  expect(thrownBy(() => n.next(1))).toBe(fault);
  n.next(2);
  expect(seen).toEqual([0, 2]);
});

test('a teardown that throws in mid-turn fails only its own pipeline', () => {
  const n = new BehaviorSubject(0);
  const broken = record(n.pipe(switchMap(() => NEVER.pipe(finalize(() => failOn(1)(1))))));
  const seen = record(combineLatest([n, n]));
  n.next(1);
  n.next(2);
  expect(broken.map(({ error }) => error.errors)).toEqual([[fault]]);
  expect(seen.map(String)).toEqual(['0,0', '1,1', '2,2']);
});
