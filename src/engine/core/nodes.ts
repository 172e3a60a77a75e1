/** The nodes of the signal graph, as far as both halves know them. */
import type { Cone, Target } from './habits';

export const enum Flag {
  /** Something upstream may have changed. */
  Stale = 1,
  /** Must run, whatever its sources say. */
  Dirty = 2,
  /** Being checked or run. To read it now is a cycle. */
  Running = 4,
  /** Hears of no changes, so it has to ask. */
  Unwatched = 8,
  /** Is a derivation: both a source and a reader. */
  Derived = 16,
  /** `current` is what the derivation threw. */
  Failed = 32,
  Disposed = 64,
  /** The bits from here up count how often an effect was triggered again in this turn. */
  Retrigger = 128,
  Unsure = Stale | Dirty | Running | Unwatched,
}

export type Equals<T> = (previous: T, next: T) => boolean;

/** A node that can be read. */
export interface Source<T = unknown> {
  flags: number;
  current: T;
  /** Equal versions mean equal values. */
  version: number;
  /** The first link to a watched reader. Its `prevSub` is the last. */
  subs: Link | null;
  /** The latest run that read it. */
  readIn: number;
  /** Where `change` keeps the value that it had when the turn began; 0 if nowhere. */
  memo: number;
  equals: Equals<never> | undefined;
}

/** A source that streams write to. While it is stale, a value may be on its way. */
export interface FedSource<T = unknown> extends Source<T> {
  inlet: Inlet | null;
}

/** The side of a source that faces those who write to it. */
export interface Inlet extends Target {
  /** Pulls the values that streams have on their way to it. A state has none. */
  fetch?(): void;
  /** Adds the feeds that lead to it. */
  collect?(cone: Cone): void;
}

/** A node that reads. */
export interface Reader {
  flags: number;
  /** Its sources, in the order of reading. */
  deps: Link | null;
  /** During a run, the last source read so far. */
  lastDep: Link | null;
  runId: number;
}

/** A reader at the end of the graph, which acts on a change. */
export interface Leaf extends Reader {
  notify(): void;
}

export interface Derivation<T = unknown> extends Source<T>, Reader {
  fn: () => T;
  /** Calls `fn`. It is a method so that a trace can wrap it. */
  compute(): T;
  /** The clock when it was last known to be fresh. It matters only while it is unwatched. */
  checkedAt: number;
}

/** A class, not a literal: V8 would learn from long-lived links to allocate all in the old space. */
export class Link {
  /** The version that the reader saw. */
  version = 0;
  prevSub: Link | null = null;
  nextSub: Link | null = null;

  constructor(
    readonly dep: Source,
    readonly sub: Reader,
    public nextDep: Link | null,
  ) {}
}

/**
 * When a collection takes the last object of a shape, V8 drops the shape and all the code that it has
 * compiled for it. So one object of each kind of node lives as long as its class.
 */
export function keepShape(Node: (new (...args: never[]) => object) & { specimen?: object }): void {
  Node.specimen = new Node();
}
