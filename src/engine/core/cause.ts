/**
 * What a value follows from. Every value travels with a cause, and joins compare causes.
 *
 * Time is a row of numbered *instants*. A write is one, and so is a batch. Where a fan-out has
 * several events in one instant, *steps* tell them apart.
 */
import type { Steps } from './view';

export const enum Trait {
  /** Its write does not re-enter a callback that is running. */
  Strict = 1,
  /** It is a signal's value. That is always of the present, so it ties with every write. */
  Signal = 2,
  /** Its batch has written a newer value to the same `BehaviorSubject`. */
  Replaced = 4,
  /** It is a subject's second or later event in a batch. */
  Repeat = 8,
  /** It has passed a switch whose outer input has yet to hear of an earlier write. */
  Lagging = 16,
  /** It is an event of a subject or a share that waits for the end of its batch. */
  Batched = 32,
  /** It is no change: a signal has been shown as it was, or has been put back. */
  Shown = 64,
}

/** The `taken` of a value that may have taken in anything. */
export const ALL_INSTANTS = -1;

export function bitOf(instant: number): number {
  return instant === 0 ? 1 : 2 << (instant % 29);
}

export class Cause {
  /** The first instant of which the value brings news, and the last that it has taken in. */
  since: number;
  until: number;
  /** A bit for each instant of this turn that it has taken in. Instants 29 apart share one. */
  taken: number;
  steps: Steps | null = null;

  /**
   * @param tie The number of its write or batch. Values with the same number are tied.
   * @param order The number of its write, which tells apart the writes of a batch.
   */
  constructor(
    instant: number,
    public tie: number,
    public order: number,
    public traits: number,
  ) {
    this.since = this.until = instant;
    this.taken = bitOf(instant);
  }
}

/** These serve every turn that one write opens, which spares that write an allocation. */
export const FIRST_WRITE = /* @__PURE__ */ new Cause(0, 0, 0, 0);
export const FIRST_STRICT_WRITE = /* @__PURE__ */ new Cause(0, 0, 0, Trait.Strict);
