/**
 * The stream graph. A *feed* hands values to its *sink*, through any number of stock operators.
 *
 * A write first *marks* every feed that it may reach, and then delivers in RxJS's order. A join
 * that gets a value *pulls* the marked feeds of its other inputs ahead of their place. Marking
 * also builds the lists along which that pull goes upstream, so a turn costs what it affects.
 *
 * Invariant: the sink of a marked feed is marked, and has that feed in its `due` list.
 */
import type { Cause } from './cause';
import type { Junction } from './junction';
import { atTurnEnd, type Job } from './turn';

/** What one pull asks for. */
export interface Demand {
  /** Different for each pull, so that it visits a fan-out once. */
  readonly pullId: number;
  /** Whether a value with this cause may be delivered ahead of its place. */
  admits(cause: Cause): boolean;
}

/** Something that may end a subscription in this turn, and so goes before any of its code. */
export interface Guard {
  readonly outerGuard: Guard | null;
  goFirst(): void;
}

/** The join that is pulling, and a delivery further up the call stack that it has to wait for. */
export const pull = { asker: null as Feed | null, blocker: null as Feed | null, count: 0 };

const touched: (Feed | null)[] = [];
const touchedCount = { value: 0 };

function clearMarks(): void {
  for (let i = 0; i < touchedCount.value; i++) {
    touched[i]!.reset();
    touched[i] = null;
  }
  touchedCount.value = 0;
}

/** The outermost goes first, for it may end the others too. */
function obey(guard: Guard): void {
  if (guard.outerGuard !== null) obey(guard.outerGuard);
  guard.goFirst();
}

export abstract class Feed {
  /** It may yet deliver in this turn. */
  marked = false;
  /** It is in its sink's `due` list. */
  listed = false;
  /** It is in `touched`, to be reset when the turn ends. */
  private touched = false;
  /** It is delivering, further up the call stack. */
  busy = false;
  /** Jobs to perform when that delivery returns. */
  waiters: Job[] | null = null;
  /** The writes that its subscriber has been seen to make by hand. */
  writes: { mark(): void } | null = null;

  constructor(public sink: Junction | null) {}

  /** Delivers what `demand` admits, and unmarks itself if that leaves nothing to come. */
  abstract settle(demand: Demand): void;

  /** Marks this feed and all that is downstream of it. */
  mark(): void {
    if (this.marked) return;
    this.marked = true;
    if (!this.touched) {
      this.touched = true;
      if (touchedCount.value === 0) atTurnEnd(clearMarks);
      touched[touchedCount.value++] = this;
    }
    this.sink?.expect(this);
    this.writes?.mark();
  }

  reset(): void {
    this.marked = this.listed = this.touched = false;
  }

  /** Tells the join that is pulling to wait until this feed's delivery returns. */
  block(): void {
    if (this !== pull.asker && !pull.blocker?.busy) pull.blocker = this;
  }

  afterwards(job: Job): void {
    (this.waiters ??= []).push(job);
  }

  protected wakeWaiters(): void {
    const waiters = this.waiters!;
    this.waiters = null;
    for (const job of waiters) job.perform();
  }

  /** Lets whatever may end this subscription act first. */
  protected obeyGuards(): void {
    const { sink } = this;
    if (sink !== null && sink.guard !== null) obey(sink.guard);
  }
}
