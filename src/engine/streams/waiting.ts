/** A `combineLatest` that waits for a writer by hand, and who may end that wait. */
import { Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import { IDLE, type Feed } from '../core/feed';
import { Cone, leadingTo, type Habit, type Target } from '../core/habits';
import { atTurnEnd, turn } from '../core/turn';
import { feedsBelow, owe } from './debts';
import type { GateFeed } from './gate-feed';
import { FAR, horizon } from './horizon';
import type { Hub } from './hub';
import type { Inputs } from './inputs';
import type { StreamFeed } from './stream-feed';

/** The joins that have waited for a writer in this turn, and how to end each one's wait. */
const waiting = new Map<StreamFeed, () => void>();

/** Whether it is plain, without a search, that no writer to one of `inputs` is yet to run. */
export function isNobodyToCome(inputs: Inputs): boolean {
  return horizon() === FAR && inputs.reach < FAR && !turn.pending && !ctx.hasStrictWriter;
}

/**
 * The habits of `all`, from index `from` on, that have not been followed yet; or `null` if it is
 * plain that none of them will be in this turn.
 *
 * @param holdsCause Whether `join` holds a value from before the write by hand that is running.
 */
export function toCome(
  all: Habit[],
  from: number,
  join: Feed,
  holdsCause: boolean,
): Habit[] | null {
  let habits: Habit[] | null = null;
  let isRunning = false;
  for (let i = from; i < all.length; i++) {
    if (isDone(all[i])) continue;
    (habits ??= []).push(all[i]);
    isRunning ||= isAwaited(all[i], holdsCause);
  }
  return habits !== null && (isRunning || isComing(habits, join)) ? habits : null;
}

/** What `join` has to wait for, if one of `habits` may yet be followed. */
export function awaitWriter(
  join: GateFeed,
  hurry: () => void,
  habits: Habit[],
  holdsCause: boolean,
): Feed | null {
  for (const habit of habits) {
    const feeds = leadingTo(habit, join);
    const awaited = isAwaited(habit, holdsCause) ? feeds[0] : feeds.find(mayYetWrite);
    if (awaited === undefined) continue;
    if (hearsEcho(join, awaited)) return null;
    if (waiting.size === 0) atTurnEnd(() => waiting.clear());
    waiting.set(join, hurry);
    const below = feedsBelow(join);
    // A join below that ends it has won a tie.
    const isOwed = (): boolean => join.isPending() && !below.has(ctx.route as StreamFeed);
    owe(join.inputs, below, () => canHurry() && isOwed() && hurry());
    return awaited;
  }
  return null;
}

/** Two writes in a row are no glitch on RxJS, and code between them counts on the first result. */
function isAwaited(habit: Habit, holdsCause: boolean): boolean {
  return (holdsCause || isStrict(habit)) && isNext(habit);
}

/** Its target is a state or a subject of the root entry, and so not one of the drop-in's. */
function isStrict({ target }: Habit): boolean {
  return (target as Partial<Hub>).traits !== 0;
}

/** Its writer is running, and has made this write. */
function isDone({ writer, wroteIn }: Habit): boolean {
  return writer.busyAt !== IDLE && wroteIn === writer.deliveries;
}

/** Its writer is running, and is repeating a delivery in which this write was still to come. */
function isNext(habit: Habit): boolean {
  const { busyAt, habits, deliveries } = habit.writer;
  if (busyAt === IDLE) return false;
  // A writer's habits are in the order of its first writes.
  const done = habits!.filter(({ wroteIn }) => wroteIn === deliveries).at(-1);
  return done?.wroteBefore === habit.wroteIn && habits!.indexOf(done) < habits!.indexOf(habit);
}

/** A writer whose value is between operators has mostly made its write there. */
function mayYetWrite(feed: Feed): boolean {
  return feed.isPending() && !feed.habits?.some(isDone);
}

/** Mostly no writer has anything coming, and one search for them all finds that out. */
function isComing(habits: Habit[], join: Feed): boolean {
  const cone = new Cone(true);
  for (const { writer } of habits) cone.add(writer);
  return cone.fill().feeds.some((feed) => feed !== join && feed.isPending());
}

/** Like any subscriber, theirs must not run in a batch or in the course of a pull. */
export function canHurry(): boolean {
  return waiting.size !== 0 && ctx.depth === 0 && ctx.pulls === 0 && ctx.view === null;
}

function hurryWithin(cone: Cone): void {
  const needed = [...waiting].filter(([join]) => join.metBy === cone.id);
  for (const [, hurry] of needed) hurry();
}

/** Somebody needs the value of `target`. A join that writes to it by hand stops waiting. */
export function hurryWriters(target: Target): void {
  if (canHurry()) hurryWithin(writersOf(target));
}

/** Those that have written to `target` by hand, and all that leads to them. */
function writersOf(target: Target): Cone {
  const cone = new Cone(true);
  cone.addWriters(target);
  return cone.fill();
}

/**
 * A write by hand is about to be made to `hub`. A join stops waiting if the write could end or
 * overtake its emission, or what its subscriber writes: RxJS would have delivered those by now. So a
 * subject calls this before it changes any of its fields.
 */
export function hurryBeforeWrite(hub: Hub, isEnd: boolean): void {
  if (canHurry() && !hub.relaying) rivals.hurry(hub, isEnd);
}

export const rivals = {
  /** A method, so that a trace can wrap it. */
  hurry(hub: Hub, isEnd: boolean): void {
    // What their subscribers write may make joins wait anew.
    for (let writes = -1; writes !== ctx.writes;) {
      writes = ctx.writes;
      for (const [join, hurry] of [...waiting]) {
        if (!join.isPending()) continue;
        const isInput = new Cone().add(join).fill().sources.includes(hub.id);
        const isRival = (): boolean =>
          rivalsBelow(join).includes(hub.id) || writersOf(hub).feeds.includes(join);
        if (isInput ? isEnd : isRival()) hurry();
      }
    }
  },
};

/** The fan-outs that meet the output of `join` in a join for which their order matters. */
function rivalsBelow(join: StreamFeed): number[] {
  const cone = new Cone(true);
  join.metBy = cone.id;
  for (const feed of feedsBelow(join)) {
    const { gate } = feed as Partial<GateFeed>;
    if (gate !== undefined && !gate.keepsLatest) cone.add(feed);
  }
  return cone.fill().sources;
}

/**
 * Whether a subscriber or a `tap` below `join` is running, and has made the write that is being
 * delivered. If that waited for a `blocker` outside the write, it would come back when the flag around
 * the write is down, and be written again.
 */
function hearsEcho(join: StreamFeed, blocker: Feed): boolean {
  const isWriting = ({ busyAt, end }: Feed): boolean =>
    busyAt !== IDLE &&
    busyAt < ctx.level &&
    busyAt >= blocker.busyAt &&
    (end?.calls !== 0 || end.tapping !== 0);
  return ctx.level !== 0 && [...feedsBelow(join)].some(isWriting);
}

/** The same, of a value with `cause`. A strict write waits for the callback anyway. */
export function isBlockedEcho(join: StreamFeed, cause: Cause, blocker: Feed | null): boolean {
  return blocker !== null && !(cause.traits & Trait.Strict) && hearsEcho(join, blocker);
}

/** Somebody needs the output of `feed`, and so of all that is upstream of `feed`. */
export function hurryWritersAbove(feed: Feed): void {
  if (canHurry()) hurryWithin(new Cone(true).add(feed).fill());
}
