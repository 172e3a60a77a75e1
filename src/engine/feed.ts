/**
 * The stream graph. Each tap, input of a join, join and fan-out has a *feed*, which hands values to
 * its *sink* through any number of stock operators.
 *
 * A write first *marks* every feed that it may reach, and then delivers in RxJS's order. A join
 * that gets a value *pulls* the marked feeds of its other inputs ahead of their place. Marking
 * also builds the lists along which that pull goes upstream, so a turn costs what it affects.
 *
 * Invariant: the sink of a marked feed is marked, and has that feed in its `due` list.
 */
import { FIRST_WRITE, type Cause } from './cause';
import { ctx } from './context';
import type { Habits } from './habits';
import { atTurnEnd, type Job } from './turn';

/** What one pull asks for. */
export interface Demand {
  /** Different for each pull, so that it visits a fan-out once. */
  readonly pullId: number;
  /** Whether a value with this cause may be delivered ahead of its place. */
  admits(cause: Cause): boolean;
}

/** What a feed belongs to. */
export interface Host {
  /** Delivers what `demand` admits, and unmarks the feed if that leaves nothing to come. */
  settle(demand: Demand): void;
  /** If the feed `spreads`: what lies downstream beside its sink, and how to mark all of that. */
  branches?(): Iterable<Feed>;
  spread?(): void;
  /** Whether it is a shared stream in mid-delivery. */
  isSharing?(): boolean;
}

/** Something that may end a subscription in this turn, and so goes before any of its code. */
export interface Guard {
  readonly outerGuard: Guard | null;
  goFirst(): void;
}

export const pull = {
  /** The join that is pulling. */
  asker: null as Feed | null,
  /** Its own output has led to this pull, so the deliveries under way have passed it already. */
  reentrant: false,
  /** A delivery further up the call stack that it has to wait for. */
  blocker: null as Feed | null,
  count: 0,
};

/** The feeds that were marked in this turn, chained through `nextTouched`. */
const touched = { first: null as Feed | null };

/** One class with no subclasses: V8 walks objects of one shape several times as fast. */
export class Feed {
  /** It may yet deliver in this turn. */
  marked = false;
  /** The write that marked it. */
  markedBy: Cause = FIRST_WRITE;
  spreads = false;
  /** The feeds that lead here and were marked in this turn. Made on first use. */
  due: (Feed | null)[] | null = null;
  dueCount = 0;
  /** Pulls in progress. One can run inside another, and only the outermost may shift `due`. */
  pulls = 0;
  /** If it cannot settle, the feeds after it in its sink's `due` must not overtake it. */
  keepsPlace = false;
  /** What it delivers can only end its sink, and is never passed on as a value. */
  onlyEnds = false;
  /** It is delivering, further up the call stack. */
  busy = false;
  /** Jobs to perform when that delivery returns. */
  waiters: Job[] | null = null;
  /** The writes that its subscriber has been seen to make by hand. */
  habits: Habits | null = null;
  guard: Guard | null;
  private listed = false;
  private touched = false;
  private nextTouched: Feed | null = null;

  constructor(
    readonly host: Host,
    public sink: Feed | null,
  ) {
    this.guard = sink === null ? null : sink.guard;
  }

  /** Marks `feed` and all that is downstream of it. */
  static mark(feed: Feed | null): void {
    for (; feed !== null && !feed.marked; feed = feed.sink) {
      feed.marked = true;
      feed.markedBy = ctx.marking ?? FIRST_WRITE;
      if (!feed.touched) {
        if (touched.first === null) atTurnEnd(Feed.clearMarks);
        feed.touched = true;
        feed.nextTouched = touched.first;
        touched.first = feed;
      }
      if (feed.spreads) feed.host.spread!();
      if (feed.habits !== null) feed.habits.mark();
      const { sink } = feed;
      if (sink === null || feed.listed) continue;
      feed.listed = true;
      if (sink.due === null) sink.due = [feed];
      else sink.due[sink.dueCount] = feed;
      sink.dueCount++;
    }
  }

  private static clearMarks(): void {
    for (let feed = touched.first; feed !== null;) {
      const next: Feed | null = feed.nextTouched;
      feed.marked = feed.listed = feed.touched = false;
      feed.nextTouched = null;
      feed.pulls = 0;
      while (feed.dueCount !== 0) feed.due![--feed.dueCount] = null;
      feed = next;
    }
    touched.first = null;
  }

  /** Settles the feeds that lead here, and unmarks this one if they all did settle. */
  pullDue(demand: Demand): void {
    this.pulls++;
    for (let i = 0; i < this.dueCount; i++) {
      const feed = this.due![i]!;
      if (feed.marked) feed.host.settle(demand);
      if (feed.marked && feed.keepsPlace) break;
    }
    if (--this.pulls === 0 && this.prune()) this.marked = false;
  }

  /** Drops the settled feeds from `due`. Returns true if none is left. */
  prune(): boolean {
    const due = this.due!;
    let kept = 0;
    for (let i = 0; i < this.dueCount; i++) {
      const feed = due[i]!;
      due[i] = null;
      if (feed.marked) due[kept++] = feed;
      else feed.listed = false;
    }
    this.dueCount = kept;
    return kept === 0;
  }

  /** Tells the join that is pulling to wait until this feed's delivery returns. */
  block(evenIfReentrant = false): void {
    if (pull.reentrant && !evenIfReentrant) return;
    if (this !== pull.asker && !pull.blocker?.busy) pull.blocker = this;
  }

  afterwards(job: Job): void {
    (this.waiters ??= []).push(job);
  }

  /** Call when a delivery may have returned. */
  wakeWaiters(): void {
    const { waiters } = this;
    if (waiters === null || this.busy) return;
    this.waiters = null;
    for (const job of waiters) job.perform();
  }

  /** Lets whatever may end this subscription act first. */
  obeyGuards(): void {
    const { sink } = this;
    if (sink !== null && sink.guard !== null) obey(sink.guard);
  }
}

/** The outermost goes first, for it may end the others too. */
function obey(guard: Guard): void {
  if (guard.outerGuard !== null) obey(guard.outerGuard);
  guard.goFirst();
}

/** A feed at the end of the graph, which nothing pulls. */
export function deadEnd(guard: Guard | null): Feed {
  const feed = new Feed({ settle(): void {} }, null);
  feed.guard = guard;
  return feed;
}
