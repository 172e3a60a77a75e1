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
import type { Job } from './turn';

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
  /** Its subscriber has made its first write by hand. */
  writesByHand?(): void;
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
  /** It would rather wait for a write that a running subscriber is likely to make next. */
  patient: false,
  /** A delivery further up the call stack that it has to wait for. */
  blocker: null as Feed | null,
  count: 0,
};

export const marks = {
  /** The last turn in which anything was marked. */
  turn: -1,
  /** Changes whenever a feed is marked or a `due` list is pruned. */
  version: 0,
  /** Changes whenever the graph grows. */
  shape: 0,
  /** Set when a mark meets another, or reaches a signal. */
  met: false,
};

const NOBODY: Host = { settle(): void {} };

/** One class with no subclasses: V8 walks objects of one shape several times as fast. */
export class Feed {
  /** The turn in which it was marked, so that marks lapse without a sweep. */
  private markedIn = -1;
  /** The turn in which it joined its sink's `due`. */
  private listedIn = -1;
  /** The write that marked it. */
  markedBy: Cause = FIRST_WRITE;
  spreads = false;
  /** While it is marked: the marked feeds that lead here. Made on first use. */
  due: Feed[] | null = null;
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

  constructor(
    public host: Host,
    public sink: Feed | null,
  ) {
    this.guard = sink === null ? null : sink.guard;
  }

  /** It may yet deliver in this turn. */
  get marked(): boolean {
    return this.markedIn === ctx.turn;
  }

  unmark(): void {
    this.markedIn = -1;
  }

  /** A tap has nothing more to come. If it alone feeds an input, no join needs to ask that input. */
  done(): void {
    const { sink } = this;
    this.markedIn = -1;
    if (sink !== null && sink.dueCount === 1 && sink.pulls === 0 && !sink.spreads) sink.unmark();
  }

  /** Marks this feed and all that is downstream of it. */
  mark(): void {
    const { turn } = ctx;
    // A feed that has ended can still be on the call stack, but has nothing more to deliver.
    if (this.markedIn === turn || this.host === NOBODY) return;
    marks.turn = turn;
    marks.version++;
    this.dueCount = 0;
    this.spreadMark(turn, ctx.marking ?? FIRST_WRITE);
  }

  /** Call when it has been given a sink, perhaps in mid-turn. */
  markSink(): void {
    marks.shape++;
    if (this.marked) this.spreadMark(ctx.turn, this.markedBy);
  }

  private spreadMark(turn: number, cause: Cause): void {
    for (let feed = this as Feed; ;) {
      feed.markedIn = turn;
      // Most turns are like the one before, and comparing is cheaper than storing a pointer.
      if (feed.markedBy !== cause) feed.markedBy = cause;
      if (feed.spreads) feed.host.spread!();
      if (feed.habits !== null) feed.habits.mark();
      const { sink } = feed;
      if (sink === null || sink.host === NOBODY) return;
      const fresh = sink.markedIn !== turn;
      if (fresh) sink.dueCount = 0;
      if (fresh || feed.listedIn !== turn) {
        feed.listedIn = turn;
        if (sink.due === null) sink.due = [feed];
        else if (sink.due[sink.dueCount] !== feed) sink.due[sink.dueCount] = feed;
        sink.dueCount++;
      }
      if (!fresh) return void (marks.met = true);
      feed = sink;
    }
  }

  /** Its subscription has ended. A sink's `due` may still have it, so it lets go of all else. */
  unsubscribe(): void {
    this.host = NOBODY;
    this.spreads = false;
    this.habits = this.sink = this.guard = null;
    this.unmark();
  }

  /** Settles the feeds that lead here, and unmarks this one if they all did settle. */
  pullDue(demand: Demand): void {
    this.pulls++;
    try {
      for (let i = 0; i < this.dueCount; i++) {
        const feed = this.due![i];
        if (feed.marked) feed.host.settle(demand);
        if (feed.marked && feed.keepsPlace) break;
      }
    } finally {
      this.pulls--;
    }
    if (this.pulls === 0 && this.prune()) this.unmark();
  }

  /** Drops the settled feeds from `due`. Returns true if none is left. */
  prune(): boolean {
    const due = this.due!;
    let kept = 0;
    for (let i = 0; i < this.dueCount; i++) {
      const feed = due[i];
      if (!feed.marked) feed.listedIn = -1;
      else if (kept++ !== i) due[kept - 1] = feed;
    }
    marks.version++;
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
  const feed = new Feed(NOBODY, null);
  feed.guard = guard;
  return feed;
}
