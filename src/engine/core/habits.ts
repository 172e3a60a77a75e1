/**
 * Nothing shows in advance that a subscriber will write by hand, as in `a.subscribe(b)`. So each
 * such write is noted as a *habit*. Habits have one use: a `combineLatest`, or the subscriber of a
 * derivation, waits for a writer that is yet to run, and so skips a half-done result.
 */
import { ctx } from './context';
import { Feed, IDLE } from './feed';
import { atTurnEnd } from './turn';

/** What can be written by hand. */
export interface Target {
  /** What users know it as. */
  readonly face: object;
  writers: Habit[] | null;
}

/** A writer keeps this many targets, and a target this many writers, so that neither leaks. */
const MAX_HABITS = 64;

/** The number of habits there are. Most searches end by finding it 0. */
let total = 0;
let searches = 0;

export class Habit {
  /** The numbers of the writer's deliveries in which it wrote last, and before that. */
  last = 0;
  before = 0;

  constructor(
    readonly writer: Feed,
    readonly target: Target,
  ) {
    const habits = (writer.habits ??= []);
    const writers = (target.writers ??= []);
    if (habits.push(this) > MAX_HABITS) habits[0].forget();
    if (writers.push(this) > MAX_HABITS) writers[0].forget();
    total++;
  }

  forget(): void {
    for (const list of [this.writer.habits!, this.target.writers!]) {
      list.splice(list.indexOf(this), 1);
    }
    total--;
  }

  /** Its writer is running, and has made this write. */
  isDone(): boolean {
    return this.writer.busyAt !== IDLE && this.last === this.writer.deliveries;
  }

  /** Its writer is running, and is repeating a delivery in which this write was still to come. */
  isNext(): boolean {
    const { busyAt, habits, deliveries } = this.writer;
    if (busyAt === IDLE || this.last === deliveries) return false;
    return habits!.some(({ last, before }) => last === deliveries && before === this.last);
  }
}

/** Notes that the running subscriber, if there is one, writes to `target`. */
export function noteWrite(target: Target): void {
  const writer = ctx.route;
  if (!(writer instanceof Feed) || writer.subscriber === null) return;
  let habit = writer.habits?.find((each) => each.target === target);
  habit ??= new Habit(writer, target);
  if (habit.last === writer.deliveries) return;
  habit.before = habit.last;
  habit.last = writer.deliveries;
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
  /** The derivations and targets that have been met. */
  private met: Set<object> | null = null;
  private done = 0;

  /** @param throughWriters Whether a writer counts as upstream of its target. */
  constructor(private readonly throughWriters = false) {}

  add(feed: Feed): this {
    if (feed.metBy !== this.id) this.feeds.push(feed);
    feed.metBy = this.id;
    return this;
  }

  addWriters(target: Target): void {
    if (!target.writers?.length || !this.meet(target)) return;
    this.habits.push(...target.writers);
    if (this.throughWriters) for (const { writer } of target.writers) this.add(writer);
  }

  /** Returns true the first time. */
  meet(node: object): boolean {
    return (this.met ??= new Set()).size !== this.met.add(node).size;
  }

  fill(): this {
    while (this.done < this.feeds.length) this.feeds[this.done++].collect(this);
    return this;
  }
}

/** What `asker` has to wait for, if one of `habits` may yet write in this turn. */
export function awaitedAmong(habits: Habit[], asker: Feed): Feed | null {
  // Mostly none of them has anything coming, and one search finds that out.
  const all = new Cone(true);
  for (const { writer } of habits) all.add(writer);
  const isComing = (feed: Feed): boolean => feed !== asker && feed.isPending();
  if (!all.fill().feeds.some(isComing) && !habits.some((habit) => habit.isNext())) return null;
  // A loop has no order, so nobody waits for a writer that is part of one.
  const mayLoop = asker.metBy === all.id;
  const loops = mayLoop ? downstreamOf(asker, all.feeds) : null;
  for (const habit of habits) {
    if (habit.isDone() || loops?.has(habit.writer)) continue;
    const cone = new Cone(true).add(habit.writer).fill();
    if (cone.habits.includes(habit)) continue;
    const awaited = habit.isNext() ? habit.writer : cone.feeds.find(isComing);
    if (awaited !== undefined) return awaited;
  }
  return null;
}

/** Those of `feeds` that `start` leads to, also through writes made by hand. */
function downstreamOf(start: Feed, feeds: Feed[]): Set<Feed> {
  const next = new Map<Feed, Feed[]>(feeds.map((feed) => [feed, []]));
  for (const feed of feeds) {
    const inputs = new Cone(true);
    feed.collect(inputs);
    for (const input of inputs.feeds) next.get(input)?.push(feed);
  }
  const reached = new Set([start]);
  for (const feed of reached) for (const after of next.get(feed)!) reached.add(after);
  return reached;
}

type Patient = Feed & { hurry(): void };

/** The joins that have waited for a writer in this turn. */
const waiting = new Set<Patient>();

export function noteWaiting(join: Patient): void {
  if (waiting.size === 0) atTurnEnd(() => waiting.clear());
  waiting.add(join);
}

/** Like any subscriber, theirs must not run in a batch or in the course of a pull. */
function canHurry(): boolean {
  return waiting.size !== 0 && ctx.depth === 0 && ctx.pulls === 0 && ctx.view === null;
}

function hurryWithin(cone: Cone): void {
  const needed = [...waiting].filter((join) => join.metBy === cone.id);
  for (const join of needed) join.hurry();
}

/** Somebody needs the value of `target`. A join that writes to it by hand stops waiting. */
export function hurryWriters(target: Target): void {
  if (!canHurry()) return;
  const cone = new Cone(true);
  cone.addWriters(target);
  hurryWithin(cone.fill());
}

/** The same, for all that is upstream of `feed`. */
export function hurryWritersAbove(feed: Feed): void {
  if (canHurry()) hurryWithin(new Cone(true).add(feed).fill());
}
