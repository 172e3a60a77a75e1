/**
 * Writes made by hand in a subscriber (`a.subscribe(b)`). Nothing shows such a write in advance,
 * so we note each one, and from then on treat the subscriber as a feed of what it wrote.
 */
import { Branch } from './branch';
import { ctx } from './context';
import type { Demand, Feed } from './feed';
import { Junction } from './junction';

/** Above this many, targets that the latest two deliveries did not write are forgotten. */
const MAX_HABITS = 32;

/** One writer's habit of writing to one target. */
class Habit extends Branch {
  /** The delivery in which it last wrote. */
  round = 0;

  constructor(
    private readonly habits: Habits,
    target: Junction,
  ) {
    super(habits.writer, target);
  }

  override settle(demand: Demand): void {
    if (!this.from.busy) super.settle(demand);
    // Last time, this write came in the same delivery as the one that has just been made.
    else if (this.round === this.habits.expected) this.from.block();
  }
}

class Habits {
  private readonly byTarget = new Map<Junction, Habit>();
  private round = 0;
  private open = false;
  private limit = MAX_HABITS;
  /** The earlier delivery that the running one seems to repeat. */
  expected = -1;

  constructor(readonly writer: Feed) {}

  note(target: Junction): void {
    let habit = this.byTarget.get(target);
    if (habit === undefined) this.byTarget.set(target, (habit = new Habit(this, target)));
    if (!this.open) {
      this.open = true;
      this.round++;
      this.expected = habit.round || -1;
      this.writer.afterwards(this);
    }
    habit.round = this.round;
    // The writer is in mid-delivery: the joins that it feeds must know that more may come.
    this.writer.mark();
    habit.mark();
  }

  /** The writer's delivery has returned. */
  perform(): void {
    this.open = false;
    this.expected = -1;
    if (this.byTarget.size <= this.limit) return;
    for (const [target, habit] of this.byTarget) {
      if (habit.round < this.round - 1) this.byTarget.delete(target);
    }
    this.limit = Math.max(MAX_HABITS, 2 * this.byTarget.size);
  }

  mark(): void {
    for (const habit of this.byTarget.values()) habit.mark();
  }
}

/** A junction that subscribers may write to by hand. */
export class Target extends Junction {
  /** Notes that the running subscriber, if there is one, writes here. */
  noteWriter(): void {
    const { feed } = ctx;
    if (feed?.busy && ctx.inTurn) ((feed.writes ??= new Habits(feed)) as Habits).note(this);
  }

  /** Writers to one target keep their order: none overtakes one that cannot finish yet. */
  protected override pullOne(feed: Feed, demand: Demand): boolean {
    feed.settle(demand);
    return !(feed.marked && feed instanceof Habit);
  }
}
