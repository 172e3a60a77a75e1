/**
 * Writes made by hand in a subscriber (`a.subscribe(b)`). Nothing shows such a write in advance,
 * so we note each one, and from then on treat the subscriber as a feed of what it wrote.
 */
import { Branch } from './branch';
import { ctx } from './context';
import { reach } from './downstream';
import { marks, type Feed, type Demand, type Host } from './feed';
import { makeUpMarks } from './lazy-marks';

/** Above this many, targets that the latest two deliveries did not write are forgotten. */
const MAX_HABITS = 32;

/** One writer's habit of writing to one target. */
export class Habit extends Branch {
  /** The delivery in which it last wrote. */
  round = 0;
  /** The writer is downstream of its target. A loop has no order, so this one is never marked. */
  readonly loops: boolean;
  /** In a loop, the hubs to which the write can bring a value. */
  private readonly hubs: Host[];

  constructor(
    private readonly habits: Habits,
    target: Feed,
  ) {
    super(habits.writer, target);
    marks.shape++;
    this.loops = reach(target).has(habits.writer);
    const feeds = this.loops ? [...reach(target, (feed) => !feed.onlyEnds)] : [];
    this.hubs = feeds.map((feed) => feed.host).filter((host) => host.isSharing);
    // Writers to one target keep the order in which they subscribed.
    this.feed.keepsPlace = true;
  }

  /** Such a write is fed back: made now, it would reach joins before it could pass that share. */
  reachesBusyShare(): boolean {
    return this.loops && this.hubs.some((hub) => hub.isSharing!());
  }

  override settle(demand: Demand): void {
    if (!this.from.busy) super.settle(demand);
    // Last time, this write came in the same delivery as the one that has just been made.
    else if (this.round === this.habits.expected) this.from.block(true);
  }
}

export class Habits {
  readonly byTarget = new Map<Feed, Habit>();
  /** Those that are no loops. */
  private ordered: Habit[] = [];
  private round = 0;
  private open = false;
  private limit = MAX_HABITS;
  /** The earlier delivery that the running one seems to repeat. */
  expected = -1;

  constructor(readonly writer: Feed) {}

  note(target: Feed): Habit {
    let habit = this.byTarget.get(target);
    if (habit === undefined) {
      this.byTarget.set(target, (habit = new Habit(this, target)));
      if (!habit.loops) this.ordered.push(habit);
    }
    if (!this.open) {
      this.open = true;
      this.round++;
      this.expected = habit.round || -1;
      this.writer.afterwards(this);
    }
    habit.round = this.round;
    // The writer is in mid-delivery: the joins that it feeds must know that more may come.
    const { marking } = ctx;
    ctx.marking = ctx.cause;
    this.writer.mark();
    if (!habit.loops) habit.feed.mark();
    ctx.marking = marking;
    return habit;
  }

  /** The writer's delivery has returned. */
  perform(): void {
    this.open = false;
    this.expected = -1;
    if (this.byTarget.size <= this.limit) return;
    for (const [target, habit] of this.byTarget) {
      if (habit.round < this.round - 1) this.byTarget.delete(target);
    }
    this.ordered = [...this.byTarget.values()].filter((habit) => !habit.loops);
    this.limit = Math.max(MAX_HABITS, 2 * this.byTarget.size);
  }

  mark(): void {
    for (let i = 0; i < this.ordered.length; i++) this.ordered[i].feed.mark();
  }

  branches(): Feed[] {
    return this.ordered.map((habit) => habit.feed);
  }
}

/** Notes that the running subscriber, if there is one, writes to `target`. */
export function noteWriter(target: Feed): Habit | null {
  const { feed } = ctx;
  makeUpMarks();
  return feed?.busy && ctx.inTurn ? (feed.habits ??= new Habits(feed)).note(target) : null;
}
