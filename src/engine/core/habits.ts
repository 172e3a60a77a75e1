/**
 * Nothing shows in advance that a subscriber will write by hand, as in `a.subscribe(b)`. So each
 * such write is noted as a *habit*. Habits have one use: a `combineLatest`, or the subscriber of a
 * derivation, waits for a writer that is yet to run, and so skips a half-done result.
 */
import { ctx } from './context';
import type { Feed } from './feed';

/** What can be written by hand. */
export interface Target {
  /** What users know it as. */
  readonly face: object;
  writers: Habit[] | null;
  /** Tells what is downstream that a write by hand may lead there. */
  expose?(): void;
}

/** A writer keeps this many targets, and a target this many writers, so that neither leaks. */
const MAX_HABITS = 64;

/** The number of habits there are. Most searches end by finding it 0. */
let total = 0;
let searches = 0;

export interface Habit {
  readonly writer: Feed;
  readonly target: Target;
  /** The numbers of the writer's deliveries in which it wrote last, and before that. */
  wroteIn: number;
  wroteBefore: number;
  /** The last search that met it. */
  metBy: number;
}

export function forget(habit: Habit): void {
  for (const list of [habit.writer.habits!, habit.target.writers!]) {
    list.splice(list.indexOf(habit), 1);
  }
  total--;
}

/** Notes that the running subscriber, if there is one, writes to `target`. */
export function noteWrite(target: Target): void {
  const writer = ctx.route as Feed | null;
  // Of all routes, only a feed that is still subscribed has one.
  if (!writer?.subscriber) return;
  let habit: Habit | undefined;
  for (const each of (writer.habits ??= [])) if (each.target === target) habit = each;
  if (!habit) {
    habit = { writer, target, wroteIn: 0, wroteBefore: 0, metBy: 0 };
    total++;
    target.expose?.();
    for (const list of [writer.habits, (target.writers ??= [])]) {
      if (list.push(habit) > MAX_HABITS) forget(list[0]);
    }
  }
  if (habit.wroteIn === writer.deliveries) return;
  habit.wroteBefore = habit.wroteIn;
  habit.wroteIn = writer.deliveries;
}

/** The delivery number `since` goes on after others inside it. What has been written is its work. */
export function resumeWriter({ habits, deliveries }: Feed, since: number): void {
  if (habits === null) return;
  for (const habit of habits) if (habit.wroteIn >= since) habit.wroteIn = deliveries;
}

export function hasHabits(): boolean {
  return total !== 0;
}

/** A search for all that is upstream of some feeds. Only one runs at a time. */
export class Cone {
  readonly id = ++searches;
  readonly feeds: Feed[] = [];
  /** The habits of writing to any of it. */
  readonly habits: Habit[] = [];
  /** The numbers of the fan-outs among it. */
  readonly sources: number[] = [];
  /** The derivations that have been met. */
  private met: Set<object> | null = null;
  private collected = 0;

  /** Inputs that stand for the whole of their joins. */
  declare via?: readonly object[] | null;

  /** @param throughWriters Whether a writer counts as upstream of its target. */
  constructor(private readonly throughWriters?: boolean) {}

  add(feed: Feed): this {
    if (feed.metBy !== this.id) this.feeds.push(feed);
    feed.metBy = this.id;
    return this;
  }

  addWriters(target: Target): void {
    for (const habit of target.writers ?? []) {
      if (habit.metBy === this.id) return;
      habit.metBy = this.id;
      this.habits.push(habit);
      if (this.throughWriters) this.add(habit.writer);
    }
  }

  /** Returns true the first time. */
  meet(node: object): boolean {
    return (this.met ??= new Set()).size !== this.met.add(node).size;
  }

  fill(): this {
    while (this.collected < this.feeds.length) this.feeds[this.collected++].collect(this);
    return this;
  }
}

/** The writer and all that leads to it. A loop has no order, so none if it is part of one. */
export function leadingTo(habit: Habit, asker: Feed): Feed[] {
  const { feeds, habits } = new Cone(true).add(habit.writer).fill();
  return feeds.includes(asker) || habits.includes(habit) ? [] : feeds;
}
