// Checked by `npm run test:types`, and never run.
import {
  AsyncSubject,
  batch,
  BehaviorSubject,
  cold,
  derived,
  derivedState,
  effect,
  hot,
  observe,
  ReplaySubject,
  scope,
  state,
  Subject,
  untracked,
  type Held,
  type Signal,
  type State,
} from 'rx-lockstep';
import { bounds, changes, fold, hold, select, type Box, type Point } from 'rx-lockstep/operators';
import * as ours from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { filter, map, scan, type Observable, type ObservedValueOf } from 'rxjs';
import { exactly, type Same } from './same';

declare function same<A, B>(a: A, b: B, ...mismatch: Same<A, B> extends true ? [] : [never]): void;
declare function assignable<T>(value: T): void;
declare function valueOf<O>(source: O): ObservedValueOf<O>;

// @ts-expect-error The helper itself tells types apart.
exactly<number>()('' as any);

// Signals
const count = state(0);
const path = state<Point[]>([]);
const text = new BehaviorSubject<string | null>('');
const clicks = new Subject<{ x: number }>();
exactly<State<number>>()(count);
exactly<Signal<string>>()(
  derived(() => `${count.value}`, { equals: (a, b) => a.length === b.length }),
);
exactly<Signal<number>>()(count.asReadonly());
exactly<number>()(batch(() => untracked(() => count.peek())));
assignable<Signal<string | null>>(text);
assignable<Signal<number | string>>(count);
assignable<Observable<number>>(count);
// @ts-expect-error A signal is read-only.
count.asReadonly().value = 1;
// @ts-expect-error A signal has no `next`.
derived(() => 1).next(2);
// @ts-expect-error A state keeps its type.
count.update((n) => `${n}`);

// Signals through pipe
exactly<Signal<Box | undefined>>()(path.pipe(bounds()));
exactly<Signal<number | undefined>>()(text.pipe(select((t) => t?.length)));
exactly<Signal<number | undefined>>()(
  path.pipe(
    bounds(),
    select((box) => box?.width),
  ),
);
exactly<Held<number>>()(
  clicks.pipe(
    map((click) => click.x),
    hold(0),
  ),
);
exactly<Held<{ x: number } | null>>()(clicks.pipe(hold(null)));
exactly<Held<number>>()(
  count.pipe(
    changes(),
    fold((sum, n) => sum + n, 0),
  ),
);
exactly<Signal<string>>()(
  hot([1]).pipe(
    hold(),
    select((n) => n.toFixed()),
  ),
);
// @ts-expect-error A plain stream is no signal.
clicks.pipe(select((click) => click.x));
// @ts-expect-error What leaves a stock operator is no signal.
count.pipe(
  map((n) => n),
  changes(),
);
// @ts-expect-error Numbers are no points.
count.pipe(bounds());

// Stock operators infer through our pipe as through RxJS's.
exactly<Observable<number>>()(
  text.pipe(
    filter((t): t is string => t !== null),
    map((t) => t.length),
  ),
);
exactly<Observable<string>>()(text.pipe(filter(Boolean)));
exactly<Observable<number[]>>()(count.pipe(scan((all, n) => [...all, n], [] as number[])));
exactly<Observable<number | null>>()(
  count.pipe(stock.startWith(null), stock.distinctUntilChanged()),
);
exactly<Observable<[number, number]>>()(count.pipe(stock.take(1), stock.pairwise()));
declare const keep: stock.MonoTypeOperatorFunction<number>;
exactly<Observable<unknown>>()(
  count.pipe(keep, keep, keep, keep, keep, keep, keep, keep, keep, keep),
);

// Our operators infer what the stock ones do.
const plain: Observable<number> = count;
same(ours.combineLatest([count, text]), stock.combineLatest([count, text]));
same(ours.combineLatest({ count, text }), stock.combineLatest({ count, text }));
exactly<Observable<[number, string | null]>>()(ours.combineLatest([count, text]));
exactly<Observable<string>>()(ours.combineLatest([count, clicks], (n, { x }) => (n + x).toFixed()));
same(ours.merge(count, text, 2), stock.merge(count, text, 2));
same(ours.race([count, text]), stock.race([count, text]));
same(ours.connectable(count), stock.connectable(count));
same(count.pipe(ours.withLatestFrom(text)), plain.pipe(stock.withLatestFrom(text)));
same(count.pipe(ours.combineLatestWith(text)), plain.pipe(stock.combineLatestWith(text)));
same(
  count.pipe(ours.mergeWith(text), ours.raceWith(clicks)),
  plain.pipe(stock.mergeWith(text), stock.raceWith(clicks)),
);
same(stock.of(count).pipe(ours.combineLatestAll()), stock.of(count).pipe(stock.combineLatestAll()));
exactly<Observable<string>>()(count.pipe(ours.switchMap(async (n) => n.toFixed())));
exactly<Observable<number>>()(stock.of(count).pipe(ours.switchAll()));
exactly<Observable<string>>()(count.pipe(ours.switchScan((all, n) => [all + n.toFixed()], '')));
exactly<Observable<number[]>>()(count.pipe(ours.buffer(clicks)));
exactly<Observable<Observable<number>>>()(count.pipe(ours.window(clicks)));
exactly<Observable<string>>()(count.pipe(ours.connect((shared) => shared.pipe(map(String)))));
exactly<Observable<number>>()(
  count.pipe(
    ours.takeUntil(clicks),
    ours.skipUntil(text),
    ours.sample(clicks),
    ours.share(),
    ours.shareReplay(1),
  ),
);
same(count.pipe(ours.tap((n) => exactly<number>()(n))), plain.pipe(stock.tap()));
same(text.pipe(ours.tap({ finalize() {} })), text.pipe(stock.tap({ finalize() {} })));

// Subjects pass for the stock ones, and the stock ones for ours.
/** The members keyed by a symbol are internal, and the published declarations leave them out. */
type Published<T> = Omit<T, symbol>;
assignable<stock.Subject<number>>(new Subject<number>());
assignable<stock.BehaviorSubject<number>>(new BehaviorSubject(0));
assignable<stock.ReplaySubject<number>>(new ReplaySubject<number>());
assignable<stock.AsyncSubject<number>>(new AsyncSubject<number>());
assignable<Published<ours.Subject<number>>>(new stock.Subject<number>());
assignable<Published<ours.ReplaySubject<number>>>(new stock.ReplaySubject<number>());
assignable<Published<ours.AsyncSubject<number>>>(new stock.AsyncSubject<number>());
assignable<ours.Subject<number>>(new ours.BehaviorSubject(0));
assignable<ours.Subject<number>>(new ours.ReplaySubject<number>());
assignable<ours.Subject<number>>(new ours.AsyncSubject<number>());
new Subject<void>().next();

// `instanceof` is true of the stock subjects too, so it narrows to them, and away from them.
declare const given: ours.BehaviorSubject<number> | string;
if (given instanceof ours.BehaviorSubject) exactly<number>()(given.value);
else exactly<string>()(given);

class Store<T> extends BehaviorSubject<T> {
  override next(value: T): void {
    super.next(value);
  }
}
exactly<Signal<string>>()(new Store(0).pipe(select((n) => n.toFixed())));

// Streams and scopes
exactly<number>()(valueOf(hot(Promise.resolve(1))));
exactly<string>()(
  valueOf(cold<string>(async (subscriber, signal) => subscriber.next(`${signal.aborted}`))),
);
assignable<stock.Subscription>(observe(count, (n) => exactly<number>()(n)));
{
  using view = scope(() => effect(() => count.value));
  using running = effect(() => {});
  using held = clicks.pipe(hold(null));
  exactly<number>()(view.run(() => 1));
}

// Applied directly, hold still infers its source's type.
exactly<number | null>()(hold(null)(new Subject<number>()).value);

// The pipe of a plain Observable, such as a join's result, keeps a held signal too.
exactly<string>()(
  ours.combineLatest([count, text]).pipe(
    map(([n, label]) => `${n} ${label}`),
    hold(),
  ).value,
);
exactly<number | null>()(stock.merge(count, count).pipe(hold(null)).value);
assignable<Held<number>>(stock.of(1).pipe(hold()));
exactly<Signal<string>>()(stock.of(1).pipe(hold()).pipe(select(String)));
exactly<number>()(
  stock.of(1).pipe(
    filter((n) => n > 0),
    map((n) => `${n}`),
    fold((sum, digits) => sum + digits.length, 0),
  ).value,
);
// Its other pipes are inferred as before, from the type that is asked for too.
assignable<Observable<{ kind: 'a' | 'b' }>>(stock.of(1).pipe(map(() => ({ kind: 'a' }))));
assignable<Observable<[number, string]>>(
  stock.of(1).pipe(
    keep,
    map((n) => [n, '']),
  ),
);
exactly<Observable<string>>()(stock.of('', null).pipe(filter(Boolean)));

// A derived state
exactly<State<number>>()(derivedState(() => count.value));
exactly<State<string>>()(
  derivedState(
    () => count.value,
    (n) => n.toFixed(),
    { name: 'digits' },
  ),
);
exactly<State<number>>()(
  derivedState(
    () => path.value,
    (points, previous: number | undefined) => Math.min(previous ?? 0, points.length),
  ),
);
