// Prints the chains that overflow the stack on the drop-in, at the length that RxJS just manages.
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';

const LINKS = {
  share: (rx) => rx.share(),
  shareReplay: (rx) => rx.shareReplay({ bufferSize: 1, refCount: true }),
  map: (rx) => rx.map((v) => v),
  tap: (rx) => rx.tap(rx.noop),
  takeUntil: (rx) => rx.takeUntil(rx.NEVER),
  withLatestFrom: (rx) => rx.withLatestFrom(rx.of(0), (v) => v),
  combineLatest: (rx) => (source) => rx.combineLatest([source, rx.of(0)], (v) => v),
  merge: (rx) => (source) => rx.merge(source, rx.EMPTY),
  switchMap: (rx) => rx.switchMap((v) => rx.of(v)),
  mergeMap: (rx) => rx.mergeMap((v) => rx.of(v)),
  concatMap: (rx) => rx.concatMap((v) => rx.of(v)),
  'a share of a stock operator': (rx) => rx.pipe(rx.skip(0), rx.share()),
  'a takeUntil of a map': (rx) => rx.pipe(rx.map(Number), rx.takeUntil(rx.NEVER)),
};

/** Cold recursions, as when each page of a cache asks for the next. */
const RECURSIONS = ['switchMap', 'mergeMap', 'concatMap', 'exhaustMap'];

function recurses(rx, operator: string, depth: number): boolean {
  const from = (n) => (n === depth ? rx.of(n) : rx.of(n + 1).pipe(rx[operator](from)));
  const seen = [];
  try {
    from(0).subscribe({ next: (v) => seen.push(v), error: (e) => seen.push(e) });
  } catch {
    return false;
  }
  return seen.length === 1 && seen[0] === depth;
}

/** Whether a replay, a write and the end all get through. */
function works(rx, link, length: number, end: 'unsubscribe' | 'complete'): boolean {
  const [source, seen] = [new rx.BehaviorSubject(0), []];
  try {
    const chain = Array.from({ length }).reduce((stream) => link(rx)(stream), source) as any;
    const subscription = chain.subscribe({
      next: (v) => seen.push(v),
      error: (e) => seen.push(e),
      complete: () => seen.push('complete'),
    });
    source.next(1);
    (end === 'complete' ? source : subscription)[end]();
  } catch {
    return false;
  }
  return String(seen) === (end === 'complete' ? '0,1,complete' : '0,1') && !source.observed;
}

function compare(name: string, manages: (rx: unknown, length: number) => boolean): void {
  let [low, high] = [100, 5000];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (manages(stock, middle)) low = middle;
    else high = middle;
  }
  console.log(`${name}: ${manages(lockstep, low) ? 'works' : 'fails'} at ${low}`);
}

stock.config.onUnhandledError = stock.noop;
for (const [name, link] of Object.entries(LINKS)) {
  for (const end of ['unsubscribe', 'complete'] as const) {
    compare(`${name}, ${end}`, (rx, length) => works(rx, link, length, end));
  }
}
for (const name of RECURSIONS) {
  compare(`a recursion of ${name}`, (rx, depth) => recurses(rx, name, depth));
}
