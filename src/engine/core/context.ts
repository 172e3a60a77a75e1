import { Cause, FIRST_WRITE } from './cause';
import type { Feed, Place, Route } from './feed';
import type { Derivation, Reader, Source } from './nodes';
import type { Owner } from './owner';
import type { View } from './view';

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
  /** What it may see, if somebody has held it to less than the present. */
  view: View | null;
  /** Where it would have run, if it has been pulled ahead. */
  place: Place | null;
  /** The pulls in progress for the write that is being delivered. */
  pulls: number;
  /** The writes, reads and subscriptions in mid-turn that are being served, one inside another. */
  level: number;
  /** The number of the write of a batch that the turn has come to. */
  position: number;
}

interface Counters {
  /** Counts changes to any signal. It supplies versions, so none is ever used twice. */
  clock: number;
  /** Counts runs of readers. */
  runs: number;
  turn: number;
  /** Counts writes. An instant, and a batch, have the number of their first write. */
  writes: number;
  /** The latest instant of this turn. */
  latest: number;
  /** The batch that is open, and its instant; 0 until it has written. */
  batch: number;
  batchInstant: number;
  /** The events of batches that are a subject's second or later, and are yet to be pushed. */
  repeats: number;
  /** The hubs, gates and signal taps that have a value on its way. */
  open: number;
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
  /** `source` is about to change, while earlier values are on their way. */
  changing(source: Source, cause: Cause): void;
  /** A batch has ended, so signals that were read in it may see more. */
  reopen(): void;
  /** Runs the read for a replay. */
  readSettled<T>(read: () => T): T;
  /** Serves a read of a running derivation, or returns false if that read is a cycle. */
  reenter(node: Derivation): boolean;
}

interface Context extends Running, Counters {
  /** The write whose consequences are being marked; `null` until somebody needs it. */
  marking: Cause | null;
  bridge: Bridge | null;
}

// One constant object: other modules can assign to it, and V8 reads it as fast as a local.
export const ctx: Context = {
  reader: null,
  depth: 0,
  batching: false,
  inTurn: false,
  owner: null,
  ownerReader: null,
  undo: null,
  route: null,
  cause: FIRST_WRITE,
  view: null,
  place: null,
  pulls: 0,
  level: 0,
  position: 0,
  clock: 1,
  runs: 0,
  turn: 0,
  writes: 0,
  latest: 0,
  batch: 0,
  batchInstant: 0,
  repeats: 0,
  open: 0,
  waits: 0,
  marking: null,
  bridge: null,
};

/** The cause of a write that is made now. */
export function newCause(traits: number): Cause {
  const order = ++ctx.writes;
  if (ctx.depth === 0) return new Cause((ctx.latest = order), order, order, traits);
  return new Cause((ctx.latest = ctx.batchInstant ||= order), (ctx.batch ||= order), order, traits);
}

/** Whether stream work can start as it is: in a turn, and with nothing to be isolated from. */
export function isClearToDeliver(): boolean {
  return ctx.inTurn && ctx.reader === null && ctx.owner === null && !ctx.batching;
}
