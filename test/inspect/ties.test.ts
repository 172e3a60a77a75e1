// For every join with a tie, what a recording gives as RxJS's result is checked against a run on RxJS.
import fc from 'fast-check';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { Differences } from '../../src/inspect/differences';
import { settings } from '../properties/settings';

const { filter, map, startWith, take, tap } = stock;

/** Gives an input of the join. It is logged under `role`. */
type Input = (
  role: string,
  ...more: stock.MonoTypeOperatorFunction<number>[]
) => stock.Observable<number>;
type Join = (rx, a: Input, b: Input) => stock.Observable<unknown>;

const flattening =
  (name: string, ...more: unknown[]): Join =>
  (rx, a, b) =>
    a('outer').pipe(rx[name](() => b('inner'), ...more));
const timing =
  (name: string, ...more: unknown[]): Join =>
  (rx, a, b) =>
    a('source').pipe(rx[name](() => b('notifier'), ...more));
const toggling =
  (name: string): Join =>
  (rx, a, b) =>
    a('source').pipe(rx[name](b('opening'), () => b('closing')));

/** These are reported by the order of their inputs. */
const BY_INPUTS: [string, Join][] = [
  ['switchMap', flattening('switchMap')],
  ['switchScan', flattening('switchScan', 0)],
  ['mergeMap', flattening('mergeMap')],
  ['mergeMap, two at a time', flattening('mergeMap', 2)],
  ['mergeScan', flattening('mergeScan', 0)],
  ['concatMap', flattening('concatMap')],
  ['exhaustMap', flattening('exhaustMap')],
  ['expand', (rx, a, b) => a('outer').pipe(rx.expand((v) => (v > 0 ? b('inner') : stock.NEVER)))],
  ['audit', timing('audit')],
  ['debounce', timing('debounce')],
  ['throttle', timing('throttle')],
  ['throttle, trailing', timing('throttle', { trailing: true })],
  [
    'delayWhen',
    (rx, a, b) =>
      a('source').pipe(
        rx.delayWhen((v) =>
          b(
            'delayed',
            map(() => v),
          ),
        ),
      ),
  ],
  ['bufferWhen', timing('bufferWhen')],
  ['windowWhen', timing('windowWhen')],
  ['repeatWhen', timing('repeatWhen')],
  ['retryWhen', timing('retryWhen')],
  ['bufferToggle', toggling('bufferToggle')],
  ['windowToggle', toggling('windowToggle')],
  ['window', (rx, a, b) => a('source').pipe(rx.window(b('boundary')))],
  [
    'groupBy',
    (rx, a, b) => a('source').pipe(rx.groupBy(() => 0, { duration: () => b('notifier') })),
  ],
  ['distinct', (rx, a, b) => a('source').pipe(rx.distinct(() => 0, b('notifier')))],
  ['sequenceEqual', (rx, a, b) => a('source').pipe(rx.sequenceEqual(b('notifier'), () => true))],
  ['exhaustMap, cut short', (rx, a, b) => flattening('exhaustMap')(rx, a, b).pipe(take(2))],
  ['audit, cut short', (rx, a, b) => timing('audit')(rx, a, b).pipe(take(1))],
  ['mergeMap, cut short', (rx, a, b) => flattening('mergeMap')(rx, a, b).pipe(take(2))],
  ['zip', (rx, a, b) => rx.zip(a('input 1'), b('input 2'))],
  ['forkJoin', (rx, a, b) => rx.forkJoin([a('input 1'), b('input 2')])],
];

const BY_OUTPUT: [string, Join][] = [
  ...['combineLatest', 'race'].map((name): [string, Join] => [
    name,
    (rx, a, b) => rx[name]([a(''), b('')]),
  ]),
  ...['mergeWith', 'withLatestFrom', 'takeUntil', 'skipUntil', 'sample', 'buffer'].map(
    (name): [string, Join] => [name, (rx, a, b) => a('').pipe(rx[name](b('')))],
  ),
];

const failingAt = (limit: number) =>
  map((v: number) => {
    if (Math.abs(v) === limit) throw v;
    return v;
  });

const WAYS = {
  odd: filter((v: number) => v % 2 !== 0),
  first: take(1),
  'first two': take(2),
  replay: startWith(0),
  late: stock.skip(1),
  twice: stock.concatMap((v: number) => [v, v * 10]),
  'failing first': failingAt(1),
  'failing last': failingAt(3),
};

const way = fc.array(fc.constantFrom(...Object.keys(WAYS)), { maxLength: 2 });
const scenes = fc.record({
  ways: fc.tuple(way, way),
  shared: fc.tuple(fc.boolean(), fc.boolean()),
  bystanders: fc.array(fc.nat(1), { maxLength: 2 }),
});

const logTo = (log: string[], role: string) => ({
  next: (v) => log.push(`${role} ${Array.isArray(v) ? `[${v.join(', ')}]` : v}`.trim()),
  error: (v) => log.push(`${role} error ${v}`.trim()),
  complete: () => log.push(`${role} complete`.trim()),
});

/** Returns a function that writes, and tells what the join was given and what it gave. */
function start(rx, join: Join, { ways, shared, bystanders }) {
  const n = new rx.Subject();
  const sides = [n, n.pipe(map((v: number) => -v))].map((side, i) =>
    shared[i] ? side.pipe(rx.share()) : side,
  );
  for (const i of bystanders) sides[i].subscribe();
  const [inputs, output] = [[], []];
  const [a, b] = sides.map(
    (side, i): Input =>
      (role, ...more) =>
        side.pipe(...ways[i].map((name) => WAYS[name]), ...more, tap(logTo(inputs, role))),
  );
  join(rx, a, b)
    .pipe(tap((v) => stock.isObservable(v) && v.subscribe(logTo(output, 'in'))))
    .subscribe(logTo(output, ''));
  return (value: number) => {
    inputs.length = output.length = 0;
    n.next(value);
    return { inputs: [...inputs], output: [...output] };
  };
}

/** What is reported at the first write that makes a difference, and what both libraries do then. */
function firstDifference(join: Join, scene) {
  const real = [1, 2, 3].map(start(stock, join, scene));
  const differences = new Differences();
  try {
    const write = start(lockstep, join, scene);
    for (const [i, rxjs] of real.entries()) {
      const ours = write(i + 1);
      const reported = differences.list();
      if (reported.length !== 0 || `${ours.output}` !== `${rxjs.output}`)
        return { reported, rxjs, ours };
    }
    return undefined;
  } finally {
    differences.unsubscribe();
  }
}

/** A notifier that answers at once would make these operators loop, on RxJS as well. */
const loops = (name: string, { ways: [a, b] }): boolean =>
  (/^(buffer|window|re\w+)When/.test(name) && b.includes('replay')) ||
  (/^re\w+When/.test(name) && a.includes('replay'));

/** `delayWhen` ends each delay by a `take` of its own, which no log of the delay can see. */
const logged = (texts: readonly string[]) => texts.filter((text) => text !== 'delayed complete');

describe.each([
  ['inputs', BY_INPUTS],
  ['output', BY_OUTPUT],
] as const)('by its %s', (side, joins) => {
  test.each(joins)("%s is reported if it differs, with RxJS's real result", (name, join) => {
    let judged = 0;
    const check = (scene) => {
      const found = loops(name, scene) ? undefined : firstDifference(join, scene);
      if (found === undefined) return;
      // What an input would have given after the join has ended it, nothing can tell.
      const hasCut = name === 'race' || /^(error|complete)/.test(found.ours.output.at(-1));
      if (!hasCut) expect(found.reported).not.toEqual([]);
      const report = found.reported.find(({ what }) => what !== 'a subscription to a share');
      if (report === undefined) return;
      const [told, real] = [logged(report.rxjs), logged(found.rxjs[side])];
      const known = told.findIndex((text) => /…|what follows/.test(text));
      const end = known < 0 ? Infinity : known;
      expect(told.slice(0, end)).toEqual(real.slice(0, end));
      judged++;
    };
    fc.assert(fc.property(scenes, check), settings(150));
    expect(judged).toBeGreaterThan(0);
  });
});

test('an inner that only RxJS would start is left open', () => {
  const scene = { ways: [[], ['first', 'replay']], shared: [false, true], bystanders: [1] };
  const { reported, rxjs } = firstDifference(flattening('exhaustMap'), scene);
  expect(rxjs.inputs).toEqual(['inner -2', 'inner complete', 'outer 2', 'inner 0']);
  expect(reported).toMatchObject([{ rxjs: ['inner -2', 'inner complete', 'outer 2', '…'] }]);
});
