/**
 * A turn runs its jobs (deliveries to subscribers) in the order of the writes, then its effects.
 * After each effect it runs the jobs that the effect's writes made.
 */
import { ctx, isolated } from './context';
import { reportUnhandled, runawayError } from './errors';
import { Flag } from './graph';

/** A delivery that waits for its place in the turn. */
export interface Job {
  /** Delivers what is left to deliver. It may be called more than once. */
  perform(): void;
}

/** What a turn needs of an effect. */
export interface Reaction {
  flags: number;
  /** Runs if its sources have changed. Reports its errors through `fail`. */
  catchUp(): void;
  /** Lets this change pass without a run. */
  skip(): void;
}

const MAX_RETRIGGERS = 100;
const MAX_FEEDBACK = 1e6;

// Counts stand in for `length`, because truncating an array gives away its storage.
export const jobs: (Job | null)[] = [];
const effects: (Reaction | null)[] = [];
const cleanups: (() => void)[] = [];

export const turn = {
  jobs: 0,
  effects: 0,
  feedback: 0,
  /** Something waits for the turn to be finished. */
  pending: false,
  errors: null as unknown[] | null,
  /** Set while jobs are staged. Queues them, and if `now`, performs them too. */
  unstage: null as ((now: boolean) => void) | null,
};

export function queueJob(job: Job): void {
  turn.pending = true;
  jobs[turn.jobs++] = job;
}

export function queueEffect(effect: Reaction): void {
  turn.pending = true;
  effects[turn.effects++] = effect;
}

export function atTurnEnd(cleanup: () => void): void {
  turn.pending = true;
  cleanups.push(cleanup);
}

/** Keeps an error for the writer, who gets it when the rest of the turn has run. */
export function fail(error: unknown): void {
  turn.pending = true;
  (turn.errors ??= []).push(error);
}

/** Counts one fed-back event. Returns false if it is one too many, and must be dropped. */
export function admitFeedback(node: object): boolean {
  if (turn.feedback++ === MAX_FEEDBACK) fail(runawayError(node, 'was fed back 1,000,000 events'));
  return turn.feedback <= MAX_FEEDBACK;
}

/** Call after a write, or after closing a level of `ctx.depth`: runs what may run now. */
export function commit(): void {
  if (!turn.pending || ctx.depth !== 0) return;
  // A batch inside a subscriber delivers when it ends, as a single write there would.
  if (ctx.inTurn) turn.unstage?.(true);
  else finishTurn(true);
}

/** Runs stream work in the turn under way, or else in a turn of its own, which has no writer. */
export function withinTurn(work: () => void): void {
  const { inTurn } = ctx;
  ctx.inTurn = true;
  try {
    isolated(work);
  } finally {
    ctx.inTurn = inTurn;
    if (!inTurn && ctx.depth === 0) finishTurn(false);
  }
}

/**
 * Runs all that is queued, and closes the turn. A turn without a writer reports its errors the
 * RxJS way: thrown into the stream that opened it, they would end that stream.
 */
export function finishTurn(hasWriter: boolean): void {
  const { feed, owner } = ctx;
  ctx.feed = ctx.owner = null;
  ctx.inTurn = true;
  drain();
  ctx.feed = feed;
  ctx.owner = owner;
  ctx.inTurn = turn.pending = false;
  ctx.turn++;
  turn.jobs = turn.effects = turn.feedback = 0;
  while (cleanups.length !== 0) cleanups.pop()!();
  const { errors } = turn;
  if (errors === null) return;
  turn.errors = null;
  const error = errors.length > 1 ? new AggregateError(errors, 'Errors in one turn') : errors[0];
  if (hasWriter) throw error;
  reportUnhandled(error);
}

function drain(): void {
  // No effect is queued twice before the first one has run, so only later ones need counting.
  const uncounted = turn.effects;
  let job = 0;
  let effect = 0;
  for (;;) {
    try {
      turn.unstage?.(false);
      if (job < turn.jobs) {
        const next = jobs[job]!;
        jobs[job++] = null;
        next.perform();
      } else if (effect < turn.effects) {
        const next = effects[effect]!;
        effects[effect++] = null;
        if (effect <= uncounted || mayRunAgain(next)) next.catchUp();
      } else {
        return;
      }
    } catch (error) {
      fail(error);
    }
  }
}

function mayRunAgain(effect: Reaction): boolean {
  const times = (effect.flags / Flag.Retrigger) | 0;
  if (times === 0) atTurnEnd(() => (effect.flags %= Flag.Retrigger));
  effect.flags += Flag.Retrigger;
  if (times === MAX_RETRIGGERS) fail(runawayError(effect, 'was triggered again 100 times'));
  if (times >= MAX_RETRIGGERS) effect.skip();
  return times < MAX_RETRIGGERS;
}
