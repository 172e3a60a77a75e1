import { batch, BehaviorSubject, Signal, state, Subject } from 'rx-lockstep';
import { bounds, changes, fold, hold, select } from 'rx-lockstep/operators';
import { of } from 'rxjs';
import { record } from '../support/record';

describe.each([
  ['state', (initial) => state(initial)],
  ['BehaviorSubject', (initial) => new BehaviorSubject(initial)],
])('on a %s', (_, make: (initial) => any) => {
  test('select is a lazy signal that is silent while its result is equal', () => {
    const n = make(1);
    const project = jest.fn((v) => [v % 2]);
    const parity = n.pipe(select(project, (a, b) => a[0] === b[0]));
    expect([parity instanceof Signal, project.mock.calls]).toEqual([true, []]);
    const seen = record(parity);
    n.next(3);
    n.next(4);
    expect([seen, parity.value]).toEqual([[[1], [0]], [0]]);
  });

  test('changes leaves out the replay, also when it is subscribed in a batch', () => {
    const n = make(0);
    const early = record(n.pipe(changes()));
    const late = batch(() => (n.next(1), record(n.pipe(changes()))));
    n.next(2);
    expect([early, late]).toEqual([[1, 2], [2]]);
  });

  test('bounds is the box around the points, and is silent while that stays', () => {
    const path = make([]);
    const seen = record(path.pipe(bounds()));
    for (const [x, y] of [
      [1, 2],
      [-3, 6],
      [0, 3],
    ])
      path.next([...path.value, { x, y }]);
    path.next([]);
    expect(seen).toEqual([
      undefined,
      { x: 1, y: 2, width: 0, height: 0 },
      { x: -3, y: 2, width: 4, height: 4 },
      undefined,
    ]);
  });
});

test('bounds takes a very long path, and recovers from a bad point', () => {
  const path = state<any>([{ x: 1 }]);
  const box = path.pipe(bounds());
  expect(() => box.value).toThrow(/bounds\(\) expects every point/);
  path.value = Array.from({ length: 200_000 }, (_, x) => ({ x, y: 0 }));
  expect(box.value.width).toBe(199_999);
});

describe('hold', () => {
  test('subscribes at once, and keeps its last value when it has ended', () => {
    const events = new Subject();
    const held = events.pipe(hold('none'));
    expect(held.value).toBe('none');
    events.next('first');
    const seen = record(held);
    held.unsubscribe();
    events.next('second');
    expect([held.value, events.observed]).toEqual(['first', false]);
    expect([seen, record(held)]).toEqual([
      ['first', 'complete'],
      ['first', 'complete'],
    ]);
  });

  test('shows the last value, and then completes, when its source does both in one batch', () => {
    const events = new Subject();
    const seen = record(events.pipe(hold(0)));
    batch(() => (events.next(1), events.complete()));
    expect(seen).toEqual([0, 1, 'complete']);
  });

  test('needs a replay or an initial value, which may be undefined', () => {
    const events = new Subject();
    expect(() => events.pipe(hold())).toThrow('hold(initial)');
    expect(events.observed).toBe(false);
    expect([of(1, 2).pipe(hold()).value, events.pipe(hold(undefined)).value]).toEqual([
      2,
      undefined,
    ]);
  });
});

test('fold accumulates from its seed, whether or not it is watched', () => {
  const events = new Subject<string>();
  const text = events.pipe(fold((all, letter, i) => all + i + letter, '>'));
  expect(text.value).toBe('>');
  events.next('a');
  events.next('b');
  expect(text.value).toBe('>0a1b');
});
