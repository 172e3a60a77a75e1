import { wholeWrite } from './cause';
import { ctx } from './context';
import { wholeTurn } from './demand';
import { Feed, marks, type Demand, type Host } from './feed';
import { Flag, invalidate, type Derivation, type FedSource, type Source } from './graph';
import { runAs } from './owner';
import { SignalTap } from './signal-tap';
import { outsideBatch } from './staging';
import { atTurnEnd } from './turn';
import { change, isSame } from './versions';

/** Inlets that were fetched while a later event of the turn was still to come. */
const unfinished = new Set<Inlet>();
const reentered = new Set<Derivation>();
let fetches = 0;

/** Makes those inlets' signals stale again, now that a later event is being delivered. */
export function reopenInlets(): void {
  if (unfinished.size === 0) return;
  for (const inlet of unfinished) inlet.spread();
  unfinished.clear();
}

/**
 * A derivation that fetches runs stream code, and that code may read the derivation. This is no
 * cycle: had the stream gone first, the read would have worked. So it gets the value as of now,
 * from a run that tracks nothing. Returns false where it is a cycle after all.
 */
export function reenter(node: Derivation): boolean {
  if (fetches === 0 || reentered.has(node)) return false;
  reentered.add(node);
  try {
    const value = runAs(null, null, node.fn);
    const hadValue = node.version !== 0 && !(node.flags & Flag.Failed);
    node.flags &= ~Flag.Failed;
    if (!hadValue || !isSame(node, node.current, value)) change(node, value, hadValue);
  } finally {
    reentered.delete(node);
  }
  return true;
}

/** Where the stream graph flows into a signal. Marking it makes the signal stale. */
export class Inlet implements Host {
  readonly feed: Feed = new Feed(this, null);

  constructor(readonly source: FedSource) {
    this.feed.spreads = true;
  }

  /** The inlet of `source`, which is made on first use. */
  static of(source: FedSource): Inlet {
    return (source.inlet ??= new Inlet(source)) as Inlet;
  }

  *branches(): Generator<Feed> {
    const sources = new Set<Source>([this.source]);
    for (const source of sources) {
      for (let link = source.subs; link !== null; link = link.nextSub) {
        if (link.sub instanceof SignalTap) yield link.sub.feed;
        else if (link.sub.flags & Flag.Derived) sources.add(link.sub as Derivation);
      }
    }
  }

  spread(): void {
    const { marking } = ctx;
    marks.met = true;
    this.source.flags |= Flag.Stale;
    // Unwatched derivations learn from the clock that they have to ask.
    ctx.clock++;
    invalidate(this.source, wholeWrite(marking));
    ctx.marking = marking;
  }

  settle(demand: Demand): void {
    fetches++;
    try {
      this.feed.pullDue(demand);
    } finally {
      fetches--;
    }
  }

  /** Pulls the values that are on their way into the signal. */
  fetch(): void {
    // What a stream does, a transaction could not take back.
    if (ctx.undo !== null) return;
    this.source.flags &= ~Flag.Stale;
    // Until a batch at the top level ends, reading must not set a stream in motion.
    if (this.feed.marked && ctx.inTurn) outsideBatch(() => this.settle(wholeTurn()));
    if (!this.feed.marked) return;
    if (unfinished.size === 0) atTurnEnd(() => unfinished.clear());
    unfinished.add(this);
  }
}
