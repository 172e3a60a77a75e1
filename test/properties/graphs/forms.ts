/** Each kind of node in a form that drops nothing, so that a stamp which is left behind is a fault. */
import { derived, hot } from 'rx-lockstep';
import { fold, hold, select } from 'rx-lockstep/operators';
import * as rx from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { BRANCHING, COLD, IN_ORDER, PUBLISHED, SHARED, SIGNALS } from './program';
import { inSpans, lastOfEach } from './spans';
import { halves, newest, type Stamp } from './stamp';

const SPANNED = [
  'bufferWhen',
  'bufferToggle',
  'windowToggle',
  'windowWhenEither',
  'trailing',
  'repeated',
];

export const KINDS = [
  ...[...COLD, ...IN_ORDER, ...BRANCHING, ...SHARED, ...PUBLISHED, ...SIGNALS],
  ...['tap', 'queued', 'events', 'windowWhenEither', 'trailing'],
  ...['switchScan', 'mergeScan', 'expand', 'repeated'],
  // The kinds that programs use most come up three times as often.
  ...[
    'map',
    'combine',
    'combine3',
    'switch',
    'shareReplay',
    'refCounted',
    'derived',
    'hold',
    'tap',
  ].flatMap((kind) => [kind, kind]),
];

/** Those that interleave the values of several inputs. */
export const MERGING = [
  'merge',
  'lookUp',
  'queued',
  'delayWhen',
  'mergeScan',
  'expand',
  ...SPANNED,
];
export const REPLAYING = [...SHARED, ...PUBLISHED, 'published', 'hold', 'fold'];

/** How one node reports what it sees. */
export interface Probes {
  /** Joins stamps that have to agree. */
  project(...stamps: Stamp[]): Stamp;
  /** Passes on an event, and checks the latest value that it has asked for. */
  sampled(event: Stamp, latest: Stamp): Stamp;
  inOrder: stock.MonoTypeOperatorFunction<Stamp>;
  /** Called in the callback of each `map` and `tap`. */
  inOperator(): void;
  /** Count the values that go into a `concatMap`, and those that it takes up. */
  enqueued: stock.MonoTypeOperatorFunction<Stamp>;
  dequeued(): void;
  heldBack: Set<{ count: number }>;
  lifetime: stock.Subscription;
}

const copy = (stamp: Stamp) => ({ ...stamp });
const isOdd = (stamp: Stamp) => Object.values(stamp)[0] % 2 === 1;

export function formOf(kind: string, [a, b, c], probes: Probes) {
  const { project, sampled, inOrder, inOperator, enqueued, dequeued, heldBack, lifetime } = probes;
  const rejoined = (top: stock.Observable<Stamp>) => rx.combineLatest([top, top], project);
  const spanned = (operatorOf) => inSpans(a, b, operatorOf, heldBack);
  const lookUp = (stamp: Stamp) =>
    b.pipe(
      rx.take(1),
      rx.map((latest: Stamp) => sampled(stamp, latest)),
    );
  const inTurn = (innerOf) =>
    a.pipe(
      enqueued,
      rx.concatMap((stamp) => (dequeued(), innerOf(stamp))),
    );
  // Not by `refCount`: RxJS's own loses a subscriber that joins while the one before connects.
  const connected = (published) => (lifetime.add(published.connect()), published);
  return {
    tap: () => a.pipe(rx.tap(inOperator)),
    map: () => a.pipe(rx.map((stamp: Stamp) => (inOperator(), { ...stamp }))),
    combine: () => rx.combineLatest([a, b], project),
    combine3: () => rx.combineLatest([a, b, c], project),
    switch: () =>
      a.pipe(
        rx.switchMap(
          (_, i) => (i % 2 ? b : c),
          (x: Stamp, y: Stamp) => project(x, y),
        ),
      ),
    filter: () => a.pipe(rx.map(halves), rx.distinctUntilChanged(Object.is, JSON.stringify)),
    merge: () => newest(rx.merge(inOrder(a), inOrder(b))),
    race: () => rx.race(a, b),
    withLatest: () => a.pipe(rx.withLatestFrom(b, sampled)),
    skipUntil: () => a.pipe(rx.skipUntil(b)),
    sample: () => a.pipe(rx.connect((shared) => shared.pipe(rx.sample(rx.merge(shared, b))))),
    buffer: () =>
      lastOfEach(a.pipe(rx.connect((shared) => shared.pipe(rx.buffer(rx.merge(shared, b)))))),
    bufferWhen: () => spanned((_, closing) => stock.pipe(rx.bufferWhen(closing), lastOfEach)),
    bufferToggle: () => spanned((...args) => stock.pipe(rx.bufferToggle(...args), lastOfEach)),
    windowWhenEither: () =>
      spanned((_, closing) => stock.pipe(rx.windowWhen(closing), rx.mergeAll())),
    windowToggle: () => spanned((...args) => stock.pipe(rx.windowToggle(...args), rx.mergeAll())),
    zip: () => a.pipe(rx.connect((shared) => rx.zip(shared, shared, project))),
    lookUp: () => newest(a.pipe(rx.mergeMap(lookUp))),
    queued: () => newest(inTurn(lookUp)),
    // A duration is over at once, and an inner never.
    exhaust: () => a.pipe(rx.exhaustMap(() => b)),
    audit: () => a.pipe(rx.audit(() => b.pipe(rx.take(1)))),
    debounce: () => a.pipe(rx.debounce(() => b)),
    throttle: () => a.pipe(rx.throttle(() => b.pipe(rx.take(1)))),
    delayWhen: () => newest(a.pipe(rx.delayWhen(() => b))),
    window: () => a.pipe(rx.window(b), rx.mergeAll()),
    windowWhen: () =>
      a.pipe(
        rx.connect((shared) => shared.pipe(rx.windowWhen(() => shared))),
        rx.mergeAll(),
      ),
    events: () => a.pipe(rx.connect(rejoined)),
    takeUntil: () => a.pipe(rx.takeUntil(b.pipe(rx.ignoreElements()))),
    flatten: () => a.pipe(rx.mergeMap((stamp) => b.pipe(rx.ignoreElements(), rx.startWith(stamp)))),
    groups: () =>
      a.pipe(
        rx.groupBy(() => 0),
        rx.mergeMap(rejoined),
      ),
    windowCount: () => a.pipe(rx.windowCount(2), rx.mergeMap(rejoined)),
    published: () => connected(a.pipe(rx.multicast(() => new rx.ReplaySubject(1)))),
    publishReplay: () => connected(a.pipe(rx.publishReplay(1))),
    publish: () => a.pipe(rx.publish(), rx.refCount(), rx.shareReplay(1)),
    share: () => a.pipe(rx.share(), rx.shareReplay(1)),
    hot: () => hot(a, { replay: 1 }),
    shareReplay: () => a.pipe(rx.shareReplay(1)),
    refCounted: () => a.pipe(rx.shareReplay({ bufferSize: 1, refCount: true })),
    derived: () => derived(() => project(a.value, b.value)),
    hold: () => a.pipe(hold()),
    fold: () => a.pipe(fold((_, stamp) => stamp, {})),
    select: () => a.pipe(select(copy)),
    branching: () => derived(() => project(a.value, (isOdd(a.value) ? b : c).value)),
    scan: () => a.pipe(rx.scan((_, stamp) => copy(stamp), {})),
    distinct: () => a.pipe(rx.distinctUntilChanged()),
    flushed: () => a.pipe(rx.distinct(undefined, b)),
    twice: () => inTurn((stamp) => [stamp, copy(stamp)]),
    later: () => a.pipe(rx.mergeMap((_, index) => (index === 0 ? b : rx.EMPTY))),
    diamond: () =>
      rx.defer(() => rejoined(a.pipe(rx.shareReplay({ bufferSize: 1, refCount: true })))),
    groupBeside: () =>
      a.pipe(
        rx.groupBy(() => 0),
        rx.takeUntil(rx.NEVER),
        rx.mergeMap(rx.withLatestFrom(b, sampled)),
      ),
    switchScan: () =>
      a.pipe(rx.switchScan((_, x: Stamp) => b.pipe(rx.map((y: Stamp) => project(x, y))), {})),
    mergeScan: () => newest(a.pipe(rx.mergeScan((_, stamp) => lookUp(stamp), {}))),
    expand: () =>
      newest(
        a.pipe(
          rx.map((stamp) => ({ stamp })),
          rx.expand(({ stamp, again }) => (again ? [] : [{ stamp, again: true }])),
          rx.map(({ stamp }) => stamp),
        ),
      ),
    repeated: () =>
      spanned((_, closing) => rx.sample(rx.defer(closing).pipe(rx.take(1), rx.repeat()))),
    trailing: () =>
      spanned((_, closing) => rx.throttle(closing, { leading: false, trailing: true })),
  }[kind]();
}
