import type { Subscriber } from 'rxjs';
import type { Cause } from './cause';
import type { Feed } from './feed';
import type { Derivation, FedSource, Reader } from './graph';
import type { Owner } from './owner';
import type { Tap } from './tap';
import type { UndoLog } from './undo';
import type { Watching } from './watcher';

/** What is running right now. Whoever sets a field puts the earlier value back. */
interface Context {
  /** The derivation or effect whose reads are tracked. */
  reader: Reader | null;
  /** Open batches, effect bodies and derivation bodies. While there are any, writes are staged. */
  depth: number;
  /** In the body of a `batch`, where joins keep what a stock fan-out hands them. */
  batching: boolean;
  /** A turn is delivering. Whoever opened it finishes it. */
  inTurn: boolean;
  /** The feed that is delivering, or the one whose source is being subscribed. */
  feed: Feed | null;
  /** The write from which the running delivery follows. The stream half sets it as it loads. */
  cause: Cause;
  /** The tap that was pulled ahead of its place, while its value travels. */
  lead: Tap | null;
  /** The scope that owns what is made, valid while `ownerReader` is the reader. */
  owner: Owner | null;
  ownerReader: Reader | null;
  /** How to take back each change of the open transactions. */
  undo: UndoLog | null;
  /** The stream half of the engine, if the bundle has it. */
  streams: {
    tap(subscriber: Subscriber<never>): Watching;
    /** Notes that the running subscriber writes to `state` by hand. */
    noteWrite(state: FedSource): void;
    /** Serves a read of a running derivation, or returns false if that read is a cycle. */
    reenter(node: Derivation): boolean;
  } | null;
  /** Counts changes to any signal. It supplies versions, so none is ever used twice. */
  clock: number;
  /** Counts runs of readers. */
  runs: number;
  /** Counts turns. */
  turn: number;
  /** The write whose consequences are being marked; `null` until a subscriber needs one. */
  marking: Cause | null;
}

// One constant object: other modules can assign to it, and V8 reads it as fast as a local.
export const ctx: Context = {
  reader: null,
  depth: 0,
  batching: false,
  inTurn: false,
  feed: null,
  cause: null!,
  lead: null,
  owner: null,
  ownerReader: null,
  undo: null,
  streams: null,
  clock: 1,
  runs: 0,
  turn: 0,
  marking: null,
};

/** Whether stream work that starts now would inherit a reader, an owner or a batch. */
export function isEnclosed(): boolean {
  return ctx.depth !== 0 || ctx.owner !== null;
}

/** Whether stream work can start as it is: in a turn, and with nothing to be isolated from. */
export function isClearToDeliver(): boolean {
  return ctx.inTurn && ctx.reader === null && ctx.owner === null && !ctx.batching;
}

/** Runs stream work untracked, unowned and unhindered by the batch around it. */
export function isolated<T>(work: () => T): T {
  const { reader, owner, batching } = ctx;
  ctx.reader = ctx.owner = null;
  ctx.batching = false;
  try {
    return work();
  } finally {
    ctx.reader = reader;
    ctx.owner = owner;
    ctx.batching = batching;
  }
}
