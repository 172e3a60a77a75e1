/**
 * Law 1 where the instants of the oracle do not reach: feedback, and work done inside batches and
 * effects. Each value is stamped with the writes that it follows from, so a glitch is a value with
 * two different writes of one source.
 */
import fc from 'fast-check';
import { batch, effect, hot, state } from 'rx-lockstep';
import * as own from 'rx-lockstep';
import * as rx from 'rx-lockstep/rxjs';
import { hold } from 'rx-lockstep/operators';
import * as stock from 'rxjs';
import { brokenInvariants, eventsOf } from '../invariants';
import { formOf, KINDS, MERGING, REPLAYING } from './forms';
import { isSignal, programs, type Program } from './program';
import { isBefore, newest, notAfter, stampOf, type Stamp } from './stamp';

export const SITUATIONS = {
  feedback: 'a subscriber writes back',
  effectWrites: 'an effect writes back',
  operatorWrites: 'an operator writes back',
  rewrites: 'a batch writes to a source several times',
  inBatch: 'a subscription is made inside a batch',
  inEffect: 'a subscription is made inside an effect',
  store: 'the source is a stock subject behind hot',
  medley: 'subscribers write, subscribe and open batches, in turns that batches began',
};

export type Situation = keyof typeof SITUATIONS;

export const SUBJECTS = { 'rx-lockstep': own, 'the drop-in': rx };

const SOURCES = ['behavior', 'behavior', 'state', 'state', 'subject', 'replay'];

/** A program, and the numbers that decide who acts in mid-turn, and how. */
export const stampedPrograms = fc.tuple(
  programs({ kinds: KINDS, sources: SOURCES, effects: false }),
  fc.array(fc.nat(59), { minLength: 7, maxLength: 7 }),
);

/** Returns what went wrong: glitches, stale ends, errors, and invariants of the engine. */
export function faultsOf(
  [{ nodes, steps }, choices]: [Program, number[]],
  situation: Situation,
  library: Pick<typeof own, 'Subject' | 'BehaviorSubject' | 'ReplaySubject'>,
) {
  const faults: string[] = [];
  const sources = [];
  const written: Stamp = {};
  const latest = new Map<string, Stamp>();
  const glitches = new Set<Stamp>();
  const lifetime = new stock.Subscription();
  /** What the next callbacks do, one each. */
  let pending: (() => void)[] = [];
  let chosen = 0;
  /** For each `concatMap`, the values in its queue. Then those that have queued in this turn. */
  const queues = nodes.map(() => 0);
  const haveQueued = new Set<number>();
  /** The nodes that have been subscribed in this turn. */
  const joined = new Set<number>();
  const heldBack = new Set<{ count: number }>();

  const isMerged = (id: number): boolean =>
    MERGING.includes(nodes[id].kind) || nodes[id].inputs.some(isMerged);
  const isBehindQueue = (id: number, isShared = false): boolean =>
    (isShared && (queues[id] !== 0 || haveQueued.has(id))) ||
    nodes[id].inputs.some((i) => isBehindQueue(i, isShared || REPLAYING.includes(nodes[id].kind)));
  /** A replay cannot wait, and a share cannot replay what a `concatMap` above it has yet to take up. */
  const mayLag = (id: number) => joined.has(id) && isBehindQueue(id);
  const noteJoined = (id: number) => (joined.add(id), nodes[id].inputs.forEach(noteJoined));
  const choose = (count: number) => choices[chosen++ % choices.length] % count;
  const join = (node: number, stamps: Stamp[]): Stamp => {
    const all = Object.assign({}, ...stamps);
    const differs = (stamp: Stamp) => Object.keys(stamp).some((id) => stamp[id] !== all[id]);
    if (!stamps.some((stamp) => differs(stamp) || glitches.has(stamp))) return all;
    if (mayLag(node)) return {};
    faults.push(`n${node} sees ${JSON.stringify(stamps)}`);
    glitches.add(all);
    return all;
  };
  const stamp = (id: number, count: number) => {
    Object.assign(written, stampOf(id, count));
    return stampOf(id, count);
  };
  /** For each source, the write that has been called last, and the number of events before it. */
  const calls = new Map<number, { value: Stamp; events: number }>();
  const write = (id: number) => {
    const outer = calls.get(id);
    // A write that ends a join's wait comes after what that join's subscriber writes.
    const goesFirst = outer !== undefined && outer.events === eventsOf(sources[id]);
    const value = stamp(id, written[id] + (goesFirst ? 0 : 1));
    calls.set(id, { value, events: eventsOf(sources[id]) });
    sources[id].next(value);
    calls.set(id, outer);
    if (!goesFirst) return;
    Object.assign(outer.value, stamp(id, written[id] + 1));
    outer.events = eventsOf(sources[id]);
  };
  const runPending = () => {
    try {
      pending.shift()?.();
    } catch (error) {
      faults.push(error.stack);
    }
  };
  const inOperator = () => situation === 'operatorWrites' && runPending();

  const built = [];
  nodes.forEach(({ kind, inputs }, id) => {
    const project = (...stamps: Stamp[]) => join(id, stamps);
    // An event asks for the latest value, which may be later than itself, and never earlier. That
    // value is rightly left behind when it alone moves, so only the event goes on.
    const sampled = (event: Stamp, latest: Stamp) => {
      project(event, glitches.has(latest) ? latest : notAfter(event, latest));
      return event;
    };
    const inOrder = (input: stock.Observable<Stamp>) =>
      input.pipe(
        rx.scan((before, stamp) => {
          if (isBefore(stamp, before))
            faults.push(`n${id} gets ${JSON.stringify([before, stamp])}`);
          return stamp;
        }),
      );
    const enqueued = (input: stock.Observable<Stamp>) =>
      new stock.Observable<Stamp>((out) => {
        const next = out.next.bind(out);
        out.next = (stamp) => {
          const before = queues[id]++;
          next(stamp);
          if (queues[id] > before) haveQueued.add(id);
        };
        input.subscribe(out);
      });
    const source = (make) => (sources[id] = make(stamp(id, 0)));
    built[id] = {
      behavior: () =>
        situation === 'store'
          ? hot(
              source((first) => new stock.BehaviorSubject(first)),
              { replay: 1 },
            ).pipe(hold())
          : source((first) => new library.BehaviorSubject(first)),
      state: () => source(state),
      subject() {
        const latest = (sources[id] = new library.Subject()).pipe(rx.shareReplay(1));
        lifetime.add(latest.subscribe());
        sources[id].next(stamp(id, 0));
        return latest;
      },
      replay() {
        (sources[id] = new library.ReplaySubject(1)).next(stamp(id, 0));
        return sources[id];
      },
    }[kind]?.();
    built[id] ??= formOf(kind, inputs.map((i) => built[i]) as any, {
      project,
      sampled,
      inOrder,
      inOperator,
      enqueued,
      dequeued: () => queues[id]--,
      heldBack,
      lifetime,
    });
    // A switch's inner replays the latest value, which the next event of a merge may be older than.
    const mayReorder = ['tap', 'map', 'switch', 'switchScan'].includes(kind) && isMerged(inputs[0]);
    if (mayReorder) built[id] = newest(built[id]);
  });

  const subscribe = (id: number) => {
    const label = `subscriber ${latest.size} of n${id}`;
    latest.set(label, null);
    const next = (stamp: Stamp) => {
      const before = latest.get(label) ?? {};
      if (isBefore(stamp, before)) {
        faults.push(`${label} gets ${JSON.stringify(stamp)} after ${JSON.stringify(before)}`);
      }
      if (glitches.has(stamp)) faults.push(`${label} gets a half-done ${JSON.stringify(stamp)}`);
      latest.set(label, stamp);
      if (situation === 'feedback' || situation === 'medley') runPending();
    };
    noteJoined(id);
    lifetime.add(built[id].subscribe({ next, error: (error) => faults.push(error.stack) }));
    if (latest.get(label) === null && !mayLag(id)) faults.push(`${label} has had no replay`);
  };
  const signals = built.filter((_, id) => isSignal(nodes[id]));
  if (situation === 'effectWrites' || situation === 'inEffect') {
    const watched = signals[choose(signals.length)];
    lifetime.add(effect(() => void (watched.value, runPending())));
  }

  const anyWrite = () => write(choose(sources.length));
  const anySubscription = () => subscribe(choose(nodes.length));
  let batches = 0;
  const anyRead = () => {
    // A read does not move streams, so in an open batch it may itself see a held stream's earlier
    // value. No subscriber may get that result.
    const { length } = faults;
    void signals[choose(signals.length)].value;
    if (batches > 0) faults.length = length;
  };
  const simple = [anyWrite, anyWrite, anySubscription];
  const anyBatch = () =>
    batch(() => {
      batches++;
      for (let i = 0; i < 3; i++) simple[choose(3)]();
      if (choose(2)) anyRead();
      batches--;
    });
  const idle = () => {};
  const anything = () => [...simple, anyBatch, anyRead, idle][choose(6)]();

  for (const step of steps) {
    if (step.type === 'subscribe') subscribe(step.node);
    if (step.type !== 'write') continue;
    joined.clear();
    haveQueued.clear();
    const [first, ...rest] = step.writes.map(([id]) => id);
    const writeRest = () => rest.forEach(write);
    const newcomer = () => subscribe(nodes.length - 1 - (step.writes[0][1] % nodes.length));
    if (situation === 'rewrites' || situation === 'store') {
      batch(() => (write(first), writeRest(), write(first), choose(2) && writeRest()));
    } else if (situation === 'inBatch') {
      batch(() => (write(first), newcomer(), writeRest(), choose(2) && write(first)));
    } else if (situation === 'medley') {
      pending = [anything, anything, () => (anything(), anything()), anything];
      [anyWrite, anyBatch][choose(2)]();
    } else {
      const act = situation === 'inEffect' ? newcomer : () => write(rest[0] ?? first);
      pending = [...Array(choose(3)).fill(idle), act];
      write(first);
    }
    pending = [];
    for (const [label, stamp] of latest) {
      if (!stamp || Object.keys(stamp).some((id) => stamp[id] !== written[id])) {
        faults.push(
          `${label} is left with ${JSON.stringify(stamp)} after ${JSON.stringify(written)}`,
        );
      }
    }
    for (const value of heldBack) faults.push(`a span holds back ${JSON.stringify(value)}`);
    const roots = sources.map((each, id) =>
      each instanceof stock.BehaviorSubject ? built[id] : each,
    );
    faults.push(...brokenInvariants(roots).map((invariant) => `broken: ${invariant}`));
  }
  lifetime.unsubscribe();
  return faults;
}
