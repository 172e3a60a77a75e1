/** What a read of a signal may see of the streams that feed it. */
import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import type { Inlet } from '../core/nodes';
import type { Demand } from '../streams/demand';
import type { Intake } from '../streams/intake';
import { reopenHalfRead } from '../streams/tap';
import { PRESENT, withView } from '../streams/view';

/** The inlet of a signal that a stream feeds. */
export interface FedInlet extends Inlet {
  readonly intake: Intake;
  pull(demand: Demand): void;
}

/** The inlets that have been marked in this turn. */
export const marked = new Set<FedInlet>();

export const reads = {
  /** The fetches under way. */
  fetches: 0,
  /** The last batch that was no user's: an operator wrote while a derivation was fetching. */
  fetchedBatch: 0,
  /** How a signal tap is reading, while it does. Any other read is by hand. */
  byTap: null as typeof ctx.reading,
};

/** Reads a signal for a subscription, which moves streams even inside a batch. */
export function readAs<T>(view: Cause | null, cause: Cause, read: () => T): T {
  const outer = reads.byTap;
  reopenHalfRead();
  reads.byTap = { view, cause };
  try {
    return read();
  } finally {
    reads.byTap = outer;
    reopenHalfRead();
  }
}

/** Runs what a read fetches. All that one read takes in has to be as of the same view. */
export function fetching(work: () => void): void {
  const [{ reading, batch, batching }, outer] = [ctx, reads.byTap];
  ctx.reading = reading ?? reads.byTap ?? { view: PRESENT, cause: ctx.cause };
  reads.byTap = null;
  reads.fetches++;
  try {
    withView(null, work);
  } finally {
    reads.fetches--;
    if (batch === 0 && !batching && ctx.batch !== 0) reads.fetchedBatch = ctx.batch;
    reads.byTap = outer;
    ctx.reading = reading;
  }
}
