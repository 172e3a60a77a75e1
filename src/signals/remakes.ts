/**
 * Stops a loop that no single turn shows:
 *
 *     an effect makes a resource and reads it ─ the answer comes ─ the effect runs again ─ …
 *
 * For a resource that is never meant. A held stream that is made anew for each value is wasteful,
 * but may work, as a clock does. So that is stopped only if it starves the timers.
 */
import { ctx } from '../engine/core/context';
import { describe } from '../engine/core/errors';
import { Flag, type Derivation, type Source } from '../engine/core/nodes';
import { currentOwner } from '../engine/core/owner';
import { atTurnEnd } from '../engine/core/turn';

/** How many may be made in a row, each because of an answer to the one before. */
const LIMITS = { resource: 10, 'held stream': 1000 };

export type Remade = keyof typeof LIMITS;

/** From this length on, a streak of held streams watches the event loop. */
const SUSPECT = 100;

interface Streak {
  length: number;
  /** The latest answer. */
  answer: unknown;
  /** Until its turn ends, what the maker read it through; and the count of runs when it came. */
  via: Source | null;
  runs: number;
}

/** For each maker, the streak of its own signals' answers that have woken it. */
const streaks = new WeakMap<object, Streak>();

/** Whether the answer came in this turn, unread. Who reads it, from a cache say, is getting on. */
function hasDropped(streak: Streak | undefined): boolean {
  return streak?.via != null && streak.via.readIn <= streak.runs;
}

export class Remakes {
  /** What it is given in the turn that made it is no answer. */
  private readonly turn = ctx.turn;
  /** Whether an answer would now be too soon to be its own: a burst of events is no loop. */
  private isEarly = false;

  private constructor(
    private readonly makers: ReadonlySet<object>,
    private readonly streak: Streak,
  ) {}

  /** Call it when a signal is made. Returns `null` if it has no maker that could run again. */
  static begin(what: Remade): Remakes | null {
    let owner = currentOwner();
    if (ctx.reader === null && owner === null) return null;
    const makers = new Set<object>(ctx.reader === null ? [] : [ctx.reader]);
    for (; owner !== null; owner = owner.owner)
      if ((owner as Partial<Derivation>).deps !== undefined) makers.add(owner);
    if (makers.size === 0) return null;
    const maker = [...makers].find((each) => hasDropped(streaks.get(each)));
    const streak = streaks.get(maker!) ?? { length: 0, answer: null, via: null, runs: 0 };
    if (streak.length >= LIMITS[what]) {
      throw new Error(
        `Runaway loop: ${describe(maker!)} makes a ${what} and reads it, so each answer makes a ` +
          `new one. Make the ${what} outside it.`,
      );
    }
    const remakes = new Remakes(makers, streak);
    if (streak.length === SUSPECT) setTimeout(() => (streak.length = 0));
    if (streak.length >= SUSPECT) {
      remakes.isEarly = true;
      queueMicrotask(() => (remakes.isEarly = false));
    }
    return remakes;
  }

  /** `signal` is about to get `value`. Returns whether that is its answer, and the watch is over. */
  notes(signal: Source, value: unknown): boolean {
    const { streak } = this;
    if (ctx.turn === this.turn) return false;
    // One that began with the answer to the one before has lost nothing.
    const isFutile = !this.isEarly && !(streak.length && Object.is(signal.current, streak.answer));
    const reached = new Set([signal]);
    for (const source of reached) {
      for (let link = source.subs; link !== null; link = link.nextSub) {
        const { sub } = link;
        if (!this.makers.has(sub)) {
          if (sub.flags & Flag.Derived) reached.add(sub as Derivation);
        } else if (streak.via === null) {
          const length = isFutile ? streak.length + 1 : 0;
          const news = { length, answer: value, via: source, runs: ctx.runCount };
          streaks.set(sub, Object.assign(streak, news));
          atTurnEnd(() => (streak.via = null));
        }
      }
    }
    return true;
  }
}
