// Law 5. Each tie is run with either input, or both, already served to someone else.
import { batch, Subject } from 'rx-lockstep';
import * as rx from 'rx-lockstep/rxjs';
import { record } from '../support/record';

const tagged = (tag) => rx.map((v) => `${tag}${v}`);
const even = rx.filter((v: string) => Number(v[1]) % 2 === 0);
const inner = (a) => (b) => a.pipe(tagged(b));

const TIES: [string, (a, b) => unknown, unknown[]][] = [
  [
    'withLatestFrom',
    (a, b) => a.pipe(rx.withLatestFrom(b, (x, y) => `${x}${y}`)),
    ['a1b1', 'a2b2', 'a3b3'],
  ],
  ['sample', (a, b) => a.pipe(rx.sample(b.pipe(even))), ['a2']],
  ['buffer', (a, b) => a.pipe(rx.buffer(b.pipe(even))), [['a1', 'a2']]],
  ['window', (a, b) => a.pipe(rx.window(b.pipe(even)), rx.mergeMap(rx.toArray())), [['a1', 'a2']]],
  ['takeUntil', (a, b) => a.pipe(rx.takeUntil(b.pipe(even))), ['a1', 'complete']],
  ['skipUntil', (a, b) => a.pipe(rx.skipUntil(b.pipe(even))), ['a2', 'a3']],
  ['switchMap', (a, b) => b.pipe(even, rx.startWith(''), rx.switchMap(inner(a))), ['a1', 'b2a3']],
  [
    'switchAll',
    (a, b) => b.pipe(even, rx.startWith(''), rx.map(inner(a)), rx.switchAll()),
    ['a1', 'b2a3'],
  ],
  [
    'switchScan',
    (a, b) => b.pipe(even, rx.startWith(''), rx.switchScan(inner(a), '')),
    ['a1', 'a1a3'],
  ],
  ['merge', (a, b) => rx.merge(a, b).pipe(even), ['a2', 'b2']],
  ['mergeWith', (a, b) => a.pipe(rx.mergeWith(b), even), ['a2', 'b2']],
  ['race', (a, b) => rx.race(a, b), ['a1', 'a2', 'a3']],
  ['raceWith', (a, b) => a.pipe(rx.raceWith(b)), ['a1', 'a2', 'a3']],
];

describe.each(TIES)('%s', (_, join, expected) => {
  describe.each([
    ['separate writes', (write) => write()],
    ['one batch', batch],
  ])('under %s', (_, run) => {
    test.each(['', 'a', 'b', 'ab', 'ba'])('after bystanders "%s"', (bystanders) => {
      const n = new Subject<number>();
      const inputs = { a: n.pipe(tagged('a'), rx.share()), b: n.pipe(tagged('b'), rx.share()) };
      for (const name of bystanders) inputs[name].subscribe();
      const seen = record(join(inputs.a, inputs.b));
      run(() => [1, 2, 3].forEach((v) => n.next(v)));
      expect(seen).toEqual(expected);
    });
  });
});

test('the earlier write of a batch wins a race', () => {
  const [a, b] = [new Subject(), new Subject()];
  const seen = record(rx.race(a, b));
  batch(() => (b.next('b'), a.next('a')));
  expect(seen).toEqual(['b']);
});
