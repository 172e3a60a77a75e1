/**
 * What a value follows from. Every value travels with a cause, and joins compare causes.
 *
 * Each event of a fan-out has a number, its *instant*, which grows with time. The first events of a
 * batch share one. A cause says of each fan-out upstream which event the value has taken in: its
 * *version* of that fan-out. Two values with different versions must not be shown side by side.
 */

export const enum Trait {
  /** Its write does not re-enter a callback that is running. */
  Strict = 1,
  /** It is a signal's value. That is always of the present, so it ties with every write. */
  Signal = 2,
  /** It is an event of a subject or a share that waits for the end of its batch. */
  Batched = 4,
  /** Its fan-out has several events for one write or batch. */
  Several = 8,
  /** Its batch has written again to the same subject, and that subject replays. */
  Outdated = 16,
  /** That subject is a `BehaviorSubject`. */
  Replaced = 32,
  /** It is such a later value. */
  Update = 64,
  /** It has come through a `merge`, so it does not depend on what the merge passes on next. */
  Merged = 128,
  /** It has done so while a value of another input was under way. */
  Overtaking = 256,
}

/** Numbers that stand for a source, beside those of the fan-outs. */
export const enum Id {
  None = 0,
  /** All states count as one source. */
  States = -1,
  /** Among gaps: any source at all. The numbers below it stand for operators such as `groupBy`. */
  Any = -2,
}

/** The `instant` of a cause whose versions are of several instants, or that has none. */
export const MIXED = -1;

export class Cause {
  /** The causes whose versions it has too, until those have been gathered in `versions`. */
  parts: readonly Cause[] | null = null;
  versions: ReadonlyMap<number, number> | null = null;
  /** How far `parts` nest. */
  depth = 0;
  /** The sources of which values may have been skipped just before this one. */
  gaps: ReadonlySet<number> | null = null;
  /** If it is `Merged`, the inputs of merges that have brought it. */
  via: readonly object[] | null = null;

  /**
   * @param source The fan-out whose event it is, if it is no more than that.
   * @param tie The number of its write or batch. Values with the same number are tied.
   * @param order The number of its write, which tells apart the writes of a batch.
   */
  constructor(
    public source: number,
    public instant: number,
    public tie: number,
    public order: number,
    public traits: number,
  ) {}
}

/** Of what follows from no write, such as a replay between turns. */
export const NO_CAUSE = /* @__PURE__ */ new Cause(Id.None, MIXED, 0, 0, 0);

/** It serves every write that opens a turn, which spares that write an allocation. */
export const FIRST_WRITE = /* @__PURE__ */ new Cause(Id.None, 0, 0, 0, 0);
