// The single-input operators that are ours for speed, against RxJS's own.
import fc from 'fast-check';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { settings } from '../properties/settings';

const host = { name: 'host' };
const OPERATORS = {
  map: (rx, spy) => rx.map(spy((v, i) => v + i)),
  'map with this': (rx, spy) => rx.map(spy(String), host),
  filter: (rx, spy) => rx.filter(spy((v, i) => (v + i) % 3)),
  'filter with this': (rx, spy) => rx.filter(spy(Boolean), host),
  scan: (rx, spy) => rx.scan(spy((sum, v) => sum + v)),
  'scan from undefined': (rx, spy) =>
    rx.scan(
      spy((sum, v) => (sum ?? 9) + v),
      undefined,
    ),
  distinct: (rx) => rx.distinctUntilChanged(),
  'distinct by': (rx, spy) =>
    rx.distinctUntilChanged(
      spy(Object.is),
      spy((v) => v >> 1),
    ),
  'distinct by key alone': (rx, spy) =>
    rx.distinctUntilChanged(
      null,
      spy((v) => v >> 1),
    ),
  ...Object.fromEntries(
    [0, 1, 2.5, 4, NaN, '2', undefined].map((n) => [`take ${n}`, (rx) => rx.take(n)]),
  ),
};

/** The source is stock, so a write inside a callback re-enters every operator. */
function run(rx, { names, values, acts, end }) {
  const [source, log] = [new stock.Subject(), []];
  let calls = 0;
  const spy = (fn) =>
    function (...args) {
      const act = acts[calls++];
      log.push([this, ...args]);
      if (act === 'write') source.next(calls);
      if (act === 'leave') subscription.unsubscribe();
      if (act === 'throw' && fn !== stock.noop) throw 'thrown';
      return fn(...args);
    };
  const subscription = names
    .map((name) => OPERATORS[name](rx, spy))
    .reduce((stream, next) => next(stream), source.pipe(stock.finalize(() => log.push('end'))))
    .subscribe({
      next: (value) => spy(stock.noop)(value),
      error: (error) => log.push(error),
      complete: () => log.push('complete'),
    });
  for (const value of values) source.next(value);
  source[end]('failed');
  return log;
}

test('a chain of them makes the same calls, in the same order', () => {
  const programs = fc.record({
    names: fc.array(fc.constantFrom(...Object.keys(OPERATORS)), { minLength: 1, maxLength: 4 }),
    values: fc.array(fc.nat(4), { maxLength: 8 }),
    acts: fc.array(fc.constantFrom('', '', '', '', 'write', 'write', 'leave', 'throw')),
    end: fc.constantFrom('complete', 'error'),
  });
  fc.assert(
    fc.property(programs, (program) => {
      expect(run(lockstep, program)).toEqual(run(stock, program));
    }),
    settings(1000),
  );
});

test('an operator of ours calls a subscribe that a spy or a subclass has replaced', () => {
  const source = stock.of(1).pipe(stock.map(String));
  const spy = jest.spyOn(source, 'subscribe');
  source.pipe(lockstep.map(Number)).subscribe();
  source.pipe(lockstep.takeUntil(stock.NEVER)).subscribe();
  expect(spy).toHaveBeenCalledTimes(2);
});
