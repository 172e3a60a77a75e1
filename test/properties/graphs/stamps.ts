/**
 * Law 1 where the instants of the oracle do not reach: feedback, and work done inside batches and
 * effects. Each value is stamped with the writes that it follows from, so a glitch is a value with
 * two different writes of one source.
 */
import fc from 'fast-check';
import { batch, BehaviorSubject, derived, effect, hot, state } from 'rx-lockstep';
import * as rx from 'rx-lockstep/rxjs';
import { hold } from 'rx-lockstep/operators';
import * as stock from 'rxjs';
import { isSignal, programs, type Program } from './program';

/** For each source upstream, the number of its write. */
type Stamp = Record<number, number>;

export const SITUATIONS = {
  feedback: 'a subscriber writes back',
  effectWrites: 'an effect writes back',
  rewrites: 'a batch writes to a source several times',
  inBatch: 'a subscription is made inside a batch',
  inEffect: 'a subscription is made inside an effect',
  store: 'the source is a stock subject behind hot',
};

export const KINDS = [
  'map',
  'combine',
  'combine3',
  'switch',
  'shareReplay',
  'refCounted',
  'derived',
  'hold',
];

export const stampedPrograms = (kinds = KINDS, sources = ['behavior', 'state']) =>
  fc.tuple(programs({ kinds, sources, effects: false }), fc.nat(11));

/** Returns what went wrong: glitches, and subscribers that were left with an old value. */
export function faultsOf(
  { nodes, steps }: Program,
  choice: number,
  situation: keyof typeof SITUATIONS,
) {
  const faults: string[] = [];
  const sources = [];
  const written: number[] = [];
  const latest = new Map<string, Stamp>();
  let pending: (() => void) | null = null;

  const join = (where: string, stamps: Stamp[]): Stamp => {
    const all = Object.assign({}, ...stamps);
    if (stamps.some((stamp) => Object.keys(stamp).some((id) => stamp[id] !== all[id]))) {
      faults.push(`${where} sees ${JSON.stringify(stamps)}`);
    }
    return all;
  };
  const write = (id: number) => sources[id].next({ [id]: ++written[id] });
  const runPending = () => {
    const work = pending;
    pending = null;
    work?.();
  };

  const built = [];
  nodes.forEach(({ kind, inputs }, id) => {
    const [a, b, c] = inputs.map((i) => built[i]);
    const project = (...stamps: Stamp[]) => join(`n${id}`, stamps);
    const source = (make) => ((written[id] = 0), (sources[id] = make({ [id]: 0 })));
    built[id] = {
      behavior: () =>
        situation === 'store'
          ? hot(
              source((first) => new stock.BehaviorSubject(first)),
              { replay: 1 },
            ).pipe(hold())
          : source((first) => new BehaviorSubject(first)),
      state: () => source(state),
      map: () => a.pipe(rx.map((stamp) => ({ ...stamp }))),
      combine: () => rx.combineLatest([a, b], project),
      combine3: () => rx.combineLatest([a, b, c], project),
      switch: () =>
        a.pipe(
          rx.switchMap(
            (_, i) => (i % 2 ? b : c),
            (x, y) => project(x, y),
          ),
        ),
      shareReplay: () => a.pipe(rx.shareReplay(1)),
      refCounted: () => a.pipe(rx.shareReplay({ bufferSize: 1, refCount: true })),
      derived: () => derived(() => project(a.value, b.value)),
      hold: () => a.pipe(hold()),
    }[kind]();
  });

  const subscribe = (id: number) => {
    const label = `subscriber ${latest.size} of n${id}`;
    latest.set(label, null);
    built[id]
      .pipe(rx.catchError((error) => (faults.push(error.stack), rx.EMPTY)))
      .subscribe((stamp) => {
        latest.set(label, stamp);
        if (situation === 'feedback') runPending();
      });
  };
  if (situation === 'effectWrites' || situation === 'inEffect') {
    const watched = built.filter((_, id) => isSignal(nodes[id]));
    effect(() => (watched[choice % watched.length].value, runPending()));
  }

  for (const step of steps) {
    if (step.type === 'subscribe') subscribe(step.node);
    if (step.type !== 'write') continue;
    const [first, ...rest] = step.writes.map(([id]) => id);
    const writeRest = () => rest.forEach(write);
    const newcomer = () => subscribe(nodes.length - 1 - (step.writes[0][1] % nodes.length));
    if (situation === 'rewrites' || situation === 'store') {
      batch(() => (write(first), writeRest(), write(first)));
    } else if (situation === 'inBatch') {
      batch(() => (write(first), newcomer(), writeRest()));
    } else {
      pending = situation === 'inEffect' ? newcomer : () => write(rest[0] ?? first);
      write(first);
      pending = null;
    }
    for (const [label, stamp] of latest) {
      if (!stamp || Object.keys(stamp).some((id) => stamp[id] !== written[id])) {
        faults.push(`${label} is left with ${JSON.stringify(stamp)} after writes ${written}`);
      }
    }
  }
  return faults;
}
