// A wait in vain is reported exactly where a real run on RxJS emits at another moment.
import fc from 'fast-check';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { settings } from '../properties/settings';
import { here, record } from './support';

const WAIT = 'a wait for a write by hand';

/** `y` is a copy of `x`, made by a subscriber that does as each round's step says. */
function run(rx, steps: string[]) {
  const [x, y] = [new rx.Subject(), new rx.BehaviorSubject(0)];
  const log: string[] = [];
  const [joined, site] = [rx.combineLatest([x, y]), here()];
  const subscription = joined.subscribe({ next: (v) => log.push(`[${v.join(', ')}]`), error() {} });
  x.subscribe((v) => {
    log.push('writer');
    if (steps[v - 1] === 'write') y.next(v);
    if (steps[v - 1] === 'leave') subscription.unsubscribe();
    if (steps[v - 1] === 'fail') y.error('no');
  });
  return { site, rounds: steps.map((_, i) => ((log.length = 0), x.next(i + 1), [...log])) };
}

test.each(['skip', 'leave'])(
  'a writer that chooses to %s is reported with both results',
  (step) => {
    const recording = record();
    const { site } = run(lockstep, ['write', step]);
    expect([...recording.differences]).toEqual([
      {
        kind: 'wait',
        what: 'combineLatest',
        site,
        count: 1,
        rxjs: ['[2, 1]'],
        lockstep: [WAIT, '[2, 1]'],
      },
    ]);
  },
);

test('each round that lacks the write and differs from RxJS is counted, and no other', () => {
  const step = fc.constantFrom('write', 'write', 'write', 'skip', 'skip', 'leave', 'fail');
  const property = fc.property(fc.array(step, { maxLength: 6 }), (steps) => {
    const theirs = run(stock, steps).rounds;
    const recording = record();
    const ours = run(lockstep, steps).rounds;
    recording.unsubscribe();
    const differing = theirs.filter((log, i) => steps[i] !== 'write' && `${log}` !== `${ours[i]}`);
    const waits = recording.differences.filter(({ kind }) => kind === 'wait');
    expect(waits.map(({ count, rxjs }) => [count, rxjs])).toEqual(
      differing.slice(0, 1).map(([first]) => [differing.length, [first]]),
    );
  });
  fc.assert(property, settings);
});

test('a wait that is not begun is no difference', () => {
  const logOf = (rx) => {
    const [x, y, z] = [0, 0, 0].map((first) => new rx.BehaviorSubject(first));
    const [s, log] = [new rx.Subject(), []];
    rx.combineLatest([x, y]).subscribe((v) => z.next(v.join('')));
    z.subscribe((v) => log.push(v));
    s.subscribe((v) => (x.next(v), log.push(`read ${z.value}`), y.next(v)));
    for (const v of [1, 2, 3, 4]) s.next(v);
    return log;
  };
  const theirs = logOf(stock);
  const recording = record();
  expect(logOf(lockstep)).toEqual(theirs);
  expect([...recording.differences]).toEqual([]);
});
