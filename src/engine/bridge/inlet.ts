import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import type { Cone, Habit } from '../core/habits';
import { Flag, type Derivation, type FedSource, type Source } from '../core/nodes';
import { runAs } from '../core/owner';
import { admitFeedback, atTurnEnd } from '../core/turn';
import { invalidate } from '../signals/graph';
import { change, isSame } from '../signals/versions';
import { Demand, Mode } from '../streams/demand';
import type { Intake } from '../streams/intake';
import { pullNow } from '../streams/newcomer';
import { StreamFeed } from '../streams/stream-feed';
import { halfRead } from '../streams/tap';
import { isCommitted } from '../streams/view';
import { fetching, marked, reads, type FedInlet } from './reads';

const reentered = new Set<Derivation>();

/**
 * A derivation that fetches runs stream code, and that code may read the derivation. This is no
 * cycle: had the stream gone first, the read would have worked. So it gets the value as of now,
 * from a run that tracks nothing. Returns false where it is a cycle after all.
 */
function reenter(node: Derivation): boolean {
  if (reads.fetches === 0 || reentered.has(node)) return false;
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

/** An operator may write. In the middle of a derivation, that would split the run in two states. */
function prefetch(source: Source): void {
  if (marked.size === 0 || !(source.flags & Flag.Derived)) return;
  const stale = new Set([source]);
  for (const node of stale) {
    if ((node.flags & (Flag.Stale | Flag.Running)) !== Flag.Stale) continue;
    const { inlet } = node as FedSource;
    if (inlet instanceof StreamInlet) inlet.fetch();
    for (let link = (node as Derivation).deps; link; link = link.nextDep) stale.add(link.dep);
  }
}

/** Where the stream graph flows into a signal. Marking it makes the signal stale. */
export class StreamInlet implements FedInlet {
  writers: Habit[] | null = null;
  /** Not even a subscription may move its stream while a batch is open. */
  waitsForBatch = false;
  /** The cause of what its last read has left for later. */
  private left: Cause | null = null;

  constructor(
    readonly face: FedSource,
    readonly intake: Intake,
  ) {
    // Without a held stream these have nothing to do, and a bundle is spared them.
    ctx.bridge!.prefetch = prefetch;
    ctx.bridge!.reenter = reenter;
  }

  mark(): void {
    if (marked.size === 0) atTurnEnd(endTurn);
    marked.add(this);
    this.makeStale();
  }

  private makeStale(): void {
    const { marking } = ctx;
    this.face.flags |= Flag.Stale;
    // Unwatched derivations learn from the clock that they have to ask.
    ctx.clock++;
    invalidate(this.face, marking);
    ctx.marking = marking;
  }

  /** More may be seen now than when it was last read. */
  reopen(): void {
    halfRead.delete(this);
    ctx.marking = this.left;
    if (this.intake.marked) this.makeStale();
  }

  /** Pulls the values that are on their way into the signal. A mere read leaves a batch alone. */
  fetch(): void {
    const { reader, writes } = ctx;
    const isByHand = reads.byTap === null;
    // If an operator writes on the way, a reader that has read other sources must not get ahead of them.
    const isMidRun = reader !== null && (reader.lastDep !== null || ctx.depth > 1);
    const wants = (cause: Cause): boolean =>
      cause.order > writes
        ? !isMidRun
        : !isByHand || isCommitted(cause) || cause.tie === reads.fetchedBatch;
    const demand = new Demand(Mode.Take, ctx.cause, wants);
    this.pull(demand);
    const { refused, blocker } = demand;
    this.left = refused ?? (blocker instanceof StreamFeed ? blocker.carried : ctx.cause);
    if (this.intake.marked) halfRead.add(this);
    else this.face.flags &= ~Flag.Stale;
  }

  pull(demand: Demand): void {
    if (!this.intake.marked || (this.waitsForBatch && ctx.batch !== 0)) return;
    fetching(() => {
      let writes: number;
      do {
        ({ writes } = ctx);
        pullNow(this.intake, demand);
      } while (ctx.writes !== writes && this.intake.marked && admitFeedback(this.face));
    });
  }

  collect(cone: Cone): void {
    this.intake.collect(cone);
  }
}

/** Nothing is on its way any more, so this only unmarks: the next write then marks them anew. */
function endTurn(): void {
  const demand = new Demand(Mode.Look, ctx.cause);
  for (const { intake } of marked) if (intake.marked) intake.pull(demand);
  marked.clear();
  halfRead.clear();
}
