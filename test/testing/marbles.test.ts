import { hot, ReplaySubject, state } from 'rx-lockstep';
import * as ours from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { TestScheduler } from 'rxjs/testing';

const marbles = (body) =>
  new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(body);

const withUpper = (rx, letters) =>
  rx.combineLatest(
    [letters, letters.pipe(rx.map((s: string) => s.toUpperCase()))],
    (a, b) => a + b,
  );

test("the scheduler's hot observable is glitch-free through hot", () => {
  marbles((helpers) => {
    const source = helpers.hot('-a---b---|');
    const values = { x: 'aA', y: 'bB' };
    helpers.expectObservable(withUpper(ours, hot(source))).toBe('-x---y---|', values);
    helpers.expectSubscriptions(source.subscriptions).toBe('^--------!');
  });
});

test('without hot it is a stock subject, and glitches as in RxJS', () => {
  marbles((helpers) => {
    const source = helpers.hot('-a---b---|');
    const values = { x: 'aA', g: 'bA', y: 'bB' };
    for (const rx of [stock, ours]) {
      helpers.expectObservable(withUpper(rx, source)).toBe('-x---(gy)|', values);
    }
  });
});

test('a state runs through time operators in virtual time', () => {
  marbles(({ cold, expectObservable }) => {
    const query = state('a');
    cold('-----bc-----d').subscribe((letter) => query.next(letter));
    expectObservable(query.pipe(ours.debounceTime(3)), '^ 20ms !').toBe('---a-----c-----d');
  });
});

test('switchMap ends its inner on time, and errors arrive', () => {
  marbles(({ cold, expectObservable, expectSubscriptions }) => {
    const inner = cold('-x-y-z');
    const output = hot(cold('a---b---#')).pipe(ours.switchMap(() => inner));
    expectObservable(output).toBe('-x-y-x-y#');
    expectSubscriptions(inner.subscriptions).toBe(['^---!', '----^---!']);
  });
});

test("a ReplaySubject's window follows the virtual clock", () => {
  marbles(({ cold, expectObservable }) => {
    const recent = new ReplaySubject(Infinity, 3);
    cold('a---b').subscribe(recent);
    expectObservable(recent, '-----^-!').toBe('-----b');
  });
});
