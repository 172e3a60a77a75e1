import { wholeWrite } from './cause';
import { ctx } from './context';
import { wholeTurn } from './demand';
import { Flag, invalidate, type FedSource } from './graph';
import { Target } from './habits';
import { outsideBatch } from './staging';
import { atTurnEnd } from './turn';

/** Inlets that were fetched while a later event of the turn was still to come. */
const unfinished = new Set<Inlet>();

/** Makes those inlets' signals stale again, now that a later event is being delivered. */
export function reopenInlets(): void {
  if (unfinished.size === 0) return;
  for (const inlet of unfinished) inlet.makeStale();
  unfinished.clear();
}

/** Where the stream graph flows into a signal. Marking it makes the signal stale. */
export class Inlet extends Target {
  constructor(private readonly source: FedSource) {
    super(null);
  }

  /** The inlet of `source`, which is made on first use. */
  static of(source: FedSource): Inlet {
    return (source.inlet ??= new Inlet(source)) as Inlet;
  }

  override mark(): void {
    if (this.marked) return;
    super.mark();
    this.makeStale();
  }

  makeStale(): void {
    this.source.flags |= Flag.Stale;
    // Unwatched derivations learn from the clock that they have to ask.
    ctx.clock++;
    const { marking } = ctx;
    invalidate(this.source, wholeWrite(marking));
    ctx.marking = marking;
  }

  /** Pulls the values that are on their way into the signal. */
  fetch(): void {
    this.source.flags &= ~Flag.Stale;
    // Until a batch at the top level ends, reading must not set a stream in motion.
    if (this.marked && ctx.inTurn) outsideBatch(() => this.settle(wholeTurn()));
    if (!this.marked) return;
    if (unfinished.size === 0) atTurnEnd(() => unfinished.clear());
    unfinished.add(this);
  }
}
