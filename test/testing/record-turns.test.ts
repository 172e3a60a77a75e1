import { batch, derived, scope, state, Subject } from 'rx-lockstep';
import * as ours from 'rx-lockstep/rxjs';
import { recordTurns } from 'rx-lockstep/testing';
import * as stock from 'rxjs';

test('a write and a batch are one turn each, and a silent turn is left out', () => {
  const events = new Subject<number>();
  const { turns } = recordTurns(events.pipe(ours.filter((n) => n !== 0)));
  events.next(1);
  events.next(0);
  batch(() => [2, 3].forEach((n) => events.next(n)));
  events.next(4);
  expect(turns).toEqual([[1], [2, 3], [4]]);
});

test("a signal's replay is a turn of its own", () => {
  const n = state(1);
  const { turns } = recordTurns(derived(() => n.value * 2));
  batch(() => [2, 3].forEach((value) => n.next(value)));
  expect(turns).toEqual([[2], [6]]);
});

test('it shows a stock join emitting twice in a turn, and ours once', () => {
  const n = new ours.BehaviorSubject(1);
  const [theirs, mine] = [stock, ours].map((rx) =>
    recordTurns(rx.combineLatest([n, n], (a, b) => `${a}${b}`)),
  );
  n.next(2);
  expect(theirs.turns).toEqual([['11'], ['21', '22']]);
  expect(mine.turns).toEqual([['11'], ['22']]);
});

test('what is fed back belongs to the same turn', () => {
  const n = new Subject<number>();
  const { turns } = recordTurns(n);
  n.subscribe((value) => value < 3 && n.next(value + 1));
  n.next(1);
  n.next(7);
  expect(turns).toEqual([[1, 2, 3], [7]]);
});

test('values of a stock subject stand alone, except in a batch', () => {
  const events = new stock.Subject();
  const { turns } = recordTurns(events);
  events.next(1);
  events.next(2);
  batch(() => [3, 4].forEach((n) => events.next(n)));
  events.next(5);
  expect(turns).toEqual([[1], [2], [3, 4], [5]]);
});

test('it keeps the completion and the error', () => {
  const [ends, fails] = [new Subject(), new Subject()];
  const [ended, failed] = [recordTurns(ends), recordTurns(fails)];
  expect(ended.completed).toBe(false);
  ends.complete();
  fails.error('no');
  expect([ended.completed, ended.error]).toEqual([true, undefined]);
  expect([failed.completed, failed.error]).toEqual([false, 'no']);
});

test('it ends with unsubscribe, using, or its scope', () => {
  const events = new Subject();
  recordTurns(events).unsubscribe();
  scope(() => recordTurns(events)).unsubscribe();
  {
    using _record = recordTurns(events);
    expect(events.observed).toBe(true);
  }
  expect(events.observed).toBe(false);
});

test('it names itself when it gets no source', () => {
  expect(() => recordTurns(3 as any)).toThrow('recordTurns() expects an Observable');
});
