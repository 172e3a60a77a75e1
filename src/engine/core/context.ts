import type { Cause } from './cause';
import type { Feed, Place, Route } from './feed';
import type { Derivation, Link, Reader, Source } from './nodes';
import type { Owner } from './owner';
import type { Job } from './turn';

/** What is running right now. Whoever sets one of these puts the earlier value back. */
interface Running {
  /** The derivation or effect whose reads are tracked. */
  reader: Reader | null;
  /** Open batches, effect bodies and derivation bodies. While there are any, writes wait. */
  depth: number;
  /** In the body of a `batch`, where joins keep what a stock fan-out hands them. */
  batching: boolean;
  /** A turn is delivering. Whoever opened it finishes it. */
  inTurn: boolean;
  /** The scope that owns what is made, valid while `ownerReader` is the reader. */
  owner: Owner | null;
  ownerReader: Reader | null;
  /** How to take back each change of the open transactions. */
  undo: Undo | null;
  /** The feed that is delivering, or the input whose source is being subscribed. */
  route: Route | null;
  /** What the running delivery follows from. */
  cause: Cause;
  /** Which events it gets before their subjects have released them: see streams/view.ts. */
  view: Cause | null;
  /** The view of the signal that is being read. Nothing that the read runs may see further. */
  reading: { readonly view: Cause | null; readonly cause: Cause } | null;
  /** The values that are between operators while a later write is delivered. */
  stuck: number;
  /** Where it would have run, if it has been pulled ahead. */
  place: Place | null;
  /** The pulls in progress for the write that is being delivered. */
  pulls: number;
  /** The writes, reads and subscriptions in mid-turn that are being served, one inside another. */
  level: number;
  /** The lowest number of a tap that is yet to be served: see streams/horizon.ts. */
  horizon: number;
  /** The sources that are being subscribed for an intake, one inside another. */
  connects: number;
  /** Which of those is the last that a callback has begun, and not the running pipeline itself. */
  apartAt: number;
  /** The number of the write of a batch that the turn has come to. */
  position: number;
}

interface Counters {
  /** Counts changes to any signal. It supplies versions, so none is ever used twice. */
  clock: number;
  /** Counts runs of readers. */
  runCount: number;
  turn: number;
  /** Counts writes. An instant, and a batch, have the number of their first write. */
  writes: number;
  /** The number of this turn's latest write or batch; 0 for the write that has opened it. */
  latest: number;
  /** The batch that is open, and its instant; 0 until it has written. */
  batch: number;
  batchInstant: number;
  /** The events of batches that are a subject's second or later, and are yet to be pushed. */
  repeats: number;
  /** An operator such as `concatMap` has put off a value that it may take up in this turn. */
  hasQueued: boolean;
  /** A callback has written to a subject of the root entry, in any turn so far. */
  hasStrictWriter: boolean;
  /** The inputs of joins that hold values. */
  holding: number;
  /** Counts the deliveries that had to wait for their own subscription. */
  waits: number;
}

export interface Undo {
  readonly length: number;
  push(step: () => void): void;
  /** Call it before `node` changes or runs. */
  save(node: Source): void;
  rewindTo(length: number): void;
}

/** What the signal half asks of the stream half, if the bundle has that. */
export interface Bridge {
  /** Gives a subscription to a signal a tap, if it leads to a join, a share or a held stream. */
  tap(watcher: never): Feed | null;
  /** `source` is about to change. If a join may hear of it, that gets a cause. */
  changing(source: Source, cause: Cause | null): Cause | null;
  /** A batch has ended, so signals that were read in it may see more. */
  reopen(): void;
  /** Moves the streams that feed `source`, before any derivation of theirs runs. */
  prefetch(source: Source): void;
  /** Polls a watcher for its replay. */
  pollSettled(watcher: never): Source | null;
  /** Serves a read of a running derivation, or returns false if that read is a cycle. */
  reenter(node: Derivation): boolean;
}

/** Gives the changes of signals their place among events, if the bundle has streams of ours. */
export interface Timeline {
  /** The cause of a change that is made now. */
  now(): Cause;
  /** Whether a subscriber that has news of `cause` may run now. If so, the turn has come to it. */
  reach(cause: Cause, leadsOn: boolean): boolean;
  /** No batch is open any more. If one was inside a turn, the job delivers its events. */
  closeBatch(): Job | null;
}

/** What a `BehaviorSubject` needs of the signal half, once a derivation or an effect has read it. */
export type Graph = readonly [
  track: (dep: Source, sub: Reader) => Link | null,
  assign: (source: Source, value: unknown, cause: Cause | null) => void,
  invalidate: (source: Source, cause: Cause | null) => void,
];

interface Context extends Running, Counters {
  /** The write whose consequences are being marked; `null` until somebody needs it. */
  marking: Cause | null;
  timeline: Timeline | null;
  bridge: Bridge | null;
  /** Set as the code that runs readers loads, so that streams alone need none of it. */
  signalGraph: Graph;
}

// One constant object: other modules can assign to it, and V8 reads it as fast as a local.
// What only streams use, streams/timeline.ts adds as it loads.
export const ctx = {
  reader: null,
  depth: 0,
  batching: false,
  inTurn: false,
  owner: null,
  ownerReader: null,
  undo: null,
  route: null,
  level: 0,
  clock: 1,
  runCount: 0,
  turn: 0,
  batch: 0,
  marking: null,
  timeline: null,
  bridge: null,
} satisfies Partial<Context> as unknown as Context;

/** Whether stream work can start as it is: in a turn, and with nothing to be isolated from. */
export function isClearToDeliver(): boolean {
  return ctx.inTurn && ctx.reader === null && ctx.owner === null && !ctx.batching;
}
