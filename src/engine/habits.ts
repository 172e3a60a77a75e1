/**
 * Writes made by hand in a subscriber (`a.subscribe(b)`). Nothing shows such a write in advance,
 * so we note each one, and from then on treat the subscriber as a feed of what it wrote.
 */
import { Branch } from './branch';
import { ctx } from './context';
import { reach } from './downstream';
import { marks, pull, type Feed, type Demand, type Host } from './feed';
import { makeUpMarks } from './lazy-marks';

/** A writer is sure to be remembered for the targets of this many of its latest writes. */
const MAX_HABITS = 64;

/** How many shared streams are in mid-push. */
export const shares = { pushing: 0 };

/** One writer's habit of writing to one target. */
export class Habit extends Branch {
  /** The number of its last write among those of its writer. */
  lastUse = 0;
  /** The delivery in which it last wrote. */
  round = 0;
  /**
   * The writer is downstream of its target. A loop has no order, so such a habit is never marked.
   * `null` until it matters: finding out walks the graph, and many writers write only once.
   */
  loops: boolean | null = null;
  /** In a loop, the hubs to which the write can bring a value. */
  private hubs: Host[] = [];

  constructor(
    private readonly habits: Habits,
    private readonly target: Feed,
  ) {
    super(habits.writer, target);
    marks.shape++;
    // Writers to one target keep the order in which they subscribed.
    this.feed.keepsPlace = true;
  }

  isLoop(): boolean {
    if (this.loops !== null) return this.loops;
    if (!reach(this.target).has(this.from)) return (this.loops = false);
    const feeds = [...reach(this.target, (feed) => !feed.onlyEnds)];
    this.hubs = feeds.map((feed) => feed.host).filter((host) => host.isSharing);
    return (this.loops = true);
  }

  /** Such a write is fed back: made now, it would reach joins before it could pass that share. */
  reachesBusyShare(): boolean {
    const loops = this.loops ?? ((shares.pushing !== 0 || ctx.lead !== null) && this.isLoop());
    return loops && this.hubs.some((hub) => hub.isSharing!());
  }

  override settle(demand: Demand): void {
    if (!this.from.busy) super.settle(demand);
    // Last time, this write came in the same delivery as the one that has just been made.
    else if (pull.patient && this.round === this.habits.expected) this.from.block(true);
  }
}

export class Habits {
  readonly byTarget = new Map<Feed, Habit>();
  /** The same, as a list, which is quicker to mark. */
  private all: Habit[] = [];
  private writes = 0;
  private round = 0;
  /** The earlier delivery that the running one seems to repeat; `null` between deliveries. */
  expected: number | null = null;

  constructor(readonly writer: Feed) {
    writer.host.writesByHand?.();
  }

  note(target: Feed): Habit {
    const { marking } = ctx;
    // A marked writer may have more to deliver in this turn, and will not be marked again for it.
    let matters = this.writer.marked;
    ctx.marking = ctx.cause;
    // The writer is in mid-delivery: the joins that it feeds must know that more may come.
    this.writer.mark();
    let habit = this.byTarget.get(target);
    if (habit === undefined) {
      this.byTarget.set(target, (habit = new Habit(this, target)));
      this.all.push(habit);
    } else {
      matters = true;
    }
    if (matters && !habit.isLoop()) habit.feed.mark();
    ctx.marking = marking;
    if (this.expected === null) {
      this.expected = habit.round || -1;
      this.round++;
      this.writer.afterwards(this);
    }
    habit.round = this.round;
    habit.lastUse = ++this.writes;
    if (this.byTarget.size > 2 * MAX_HABITS) this.forgetOld();
    return habit;
  }

  /** The writer's delivery has returned. */
  perform(): void {
    this.expected = null;
  }

  /** Else a subscriber that writes to ever new subjects would keep them all alive. */
  private forgetOld(): void {
    for (const [target, habit] of this.byTarget) {
      if (habit.lastUse <= this.writes - MAX_HABITS) this.byTarget.delete(target);
    }
    this.all = [...this.byTarget.values()];
  }

  mark(): void {
    for (let i = 0; i < this.all.length; i++) if (!this.all[i].isLoop()) this.all[i].feed.mark();
  }

  branches(): Feed[] {
    return this.all.filter((habit) => !habit.loops).map((habit) => habit.feed);
  }
}

/** Notes that the running subscriber, if there is one, writes to `target`. */
export function noteWriter(target: Feed): Habit | null {
  const { feed } = ctx;
  makeUpMarks();
  return feed?.busy && ctx.inTurn ? (feed.habits ??= new Habits(feed)).note(target) : null;
}
