/**
 * A turn runs its jobs (deliveries to subscribers) in the order of the writes, then its effects.
 * After each effect it runs the jobs that the effect's writes made.
 */
import { ctx } from './context';
import { reportUnhandled, runawayError } from './errors';
import { Flag } from './nodes';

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
const jobs: (Job | null)[] = [];
const effects: (Reaction | null)[] = [];
const cleanups: (() => void)[] = [];

export const turn = {
  jobs: 0,
  effects: 0,
  feedback: 0,
  /** Something waits for the turn to be finished. */
  pending: false,
  failures: null as unknown[] | null,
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
  (turn.failures ??= []).push(error);
}

/** Counts one fed-back event. Returns false if it is one too many. */
export function admitFeedback(node: object): boolean {
  turn.pending = true;
  if (turn.feedback++ === MAX_FEEDBACK) fail(runawayError(node, 'was fed back 1,000,000 events'));
  return turn.feedback <= MAX_FEEDBACK;
}

/** Whether a loop has been stopped in this turn. No further event is taken then. */
export function isRunaway(): boolean {
  return turn.feedback > MAX_FEEDBACK;
}

/** Call after a write, or after closing a level of `ctx.depth`: runs what may run now. */
export function commit(): void {
  if (!turn.pending || ctx.depth !== 0) return;
  if (ctx.inTurn) ctx.timeline?.closeBatch()?.perform();
  else finishTurn(true);
}

/**
 * Runs stream work untracked and unowned. It joins the turn under way, or else has a turn of its
 * own, which has no writer.
 */
export function withinTurn<T>(work: () => T): T {
  const { inTurn, reader, owner, batching } = ctx;
  ctx.inTurn = true;
  ctx.reader = ctx.owner = null;
  ctx.batching = false;
  try {
    return work();
  } finally {
    ctx.reader = reader;
    ctx.owner = owner;
    ctx.batching = batching;
    ctx.inTurn = inTurn;
    if (!inTurn && ctx.depth === 0) finishTurn(false);
  }
}

/**
 * Runs all that is queued, and closes the turn. A turn without a writer reports its errors the
 * RxJS way: thrown into the stream that opened it, they would end that stream.
 */
export function finishTurn(hasWriter: boolean): void {
  if (turn.pending) drain();
  ctx.inTurn = false;
  ctx.turn++;
  ctx.latest = 0;
  if (turn.pending) cleanUp(hasWriter);
}

function cleanUp(hasWriter: boolean): void {
  turn.pending = false;
  turn.jobs = turn.effects = turn.feedback = 0;
  while (cleanups.length !== 0) cleanups.pop()!();
  const errors = turn.failures;
  if (errors === null) return;
  turn.failures = null;
  const error = errors.length > 1 ? new AggregateError(errors, 'Errors in one turn') : errors[0];
  if (hasWriter) throw error;
  reportUnhandled(error);
}

function drain(): void {
  const { route, owner } = ctx;
  ctx.route = ctx.owner = null;
  ctx.inTurn = true;
  // No effect is queued twice before the first one has run, so only later ones need counting.
  const uncounted = turn.effects;
  for (let job = 0, effect = 0; job < turn.jobs || effect < turn.effects;) {
    try {
      if (ctx.batch !== 0) ctx.timeline!.closeBatch();
      if (job < turn.jobs) {
        const next = jobs[job]!;
        jobs[job++] = null;
        next.perform();
      } else {
        const next = effects[effect]!;
        effects[effect++] = null;
        if (effect <= uncounted || mayRunAgain(next)) next.catchUp();
      }
    } catch (error) {
      fail(error);
    }
  }
  if (ctx.batch !== 0) ctx.timeline!.closeBatch();
  ctx.route = route;
  ctx.owner = owner;
}

function mayRunAgain(effect: Reaction): boolean {
  const times = (effect.flags / Flag.Retrigger) | 0;
  if (times === 0) atTurnEnd(() => (effect.flags %= Flag.Retrigger));
  effect.flags += Flag.Retrigger;
  if (times === MAX_RETRIGGERS) fail(runawayError(effect, 'was triggered again 100 times'));
  if (times >= MAX_RETRIGGERS) effect.skip();
  return times < MAX_RETRIGGERS;
}
