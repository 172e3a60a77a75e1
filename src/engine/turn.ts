/**
 * A turn runs its jobs (stream deliveries) in the order of the writes, then its effects. After
 * each effect it runs the jobs that the effect's writes made.
 */
import { FIRST_WRITE } from './cause';
import { ctx, isolated } from './context';
import { describe, runawayError } from './errors';
import { Flag } from './graph';
import { reportUnhandled } from './rxjs-internals';

/** A delivery that waits for its place in the turn. */
export interface Job {
  /** The batch that made it has ended: from now on joins may pull it ahead. */
  publish(): void;
  /** Delivers what is left to deliver. It may be called more than once. */
  perform(): void;
}

/** What a turn needs of an effect. */
export interface Reaction {
  flags: number;
  fn: () => unknown;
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
let staged: Job[] = [];
const turn = {
  jobs: 0,
  effects: 0,
  feedback: 0,
  /** Something waits for the turn to be finished. */
  pending: false,
  errors: null as unknown[] | null,
};

/** Queues a job. In a batch it is staged, where no join can see it, until the batch ends. */
export function schedule(job: Job): void {
  turn.pending = true;
  if (ctx.depth !== 0) staged.push(job);
  else (jobs[turn.jobs++] = job).publish();
}

/** Queues the staged jobs. */
export function publishStaged(): void {
  const { depth } = ctx;
  const ready = staged;
  staged = [];
  ctx.depth = 0;
  // Publishing queues the subscribers of held streams. They come after all of these events.
  for (const job of ready) jobs[turn.jobs++] = job;
  for (const job of ready) job.publish();
  ctx.depth = depth;
}

/** Runs `work` as if no batch were open. What the open batch has staged stays staged. */
export function outsideBatch(work: () => void): void {
  const { depth, undo } = ctx;
  const kept = staged;
  staged = [];
  ctx.depth = 0;
  ctx.undo = null;
  try {
    isolated(work);
  } finally {
    ctx.depth = depth;
    ctx.undo = undo;
    staged = kept;
  }
}

export function scheduleEffect(effect: Reaction): void {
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
  if (++turn.feedback === MAX_FEEDBACK + 1) {
    fail(runawayError(`1,000,000 events were fed back, the last to ${describe(node)}`));
  }
  return turn.feedback <= MAX_FEEDBACK;
}

/** Call after a write, or after closing a level of `ctx.depth`: runs what may run now. */
export function commit(): void {
  if (!turn.pending || ctx.depth !== 0) return;
  if (!ctx.inTurn) return finishTurn(true);
  if (staged.length === 0) return;
  // A batch inside a subscriber delivers when it ends, as a single write there would.
  const first = turn.jobs;
  publishStaged();
  const end = turn.jobs;
  isolated(() => {
    for (let i = first; i < end; i++) jobs[i]!.perform();
  });
}

/** Runs stream work in the turn under way, or else in a turn of its own, which has no writer. */
export function withinTurn(work: () => void): void {
  if (ctx.inTurn) return isolated(work);
  ctx.inTurn = true;
  try {
    isolated(work);
  } finally {
    ctx.inTurn = false;
    if (ctx.depth === 0) finishTurn(false);
  }
}

/**
 * Runs all that is queued, and closes the turn. A turn without a writer reports its errors the
 * RxJS way: thrown into the stream that opened it, they would end that stream.
 */
export function finishTurn(hasWriter: boolean): void {
  if (!turn.pending) {
    ctx.inTurn = false;
    return;
  }
  const { feed, owner } = ctx;
  ctx.feed = ctx.owner = null;
  ctx.inTurn = true;
  drain();
  ctx.feed = feed;
  ctx.owner = owner;
  ctx.cause = FIRST_WRITE;
  ctx.inTurn = turn.pending = false;
  ctx.turn++;
  turn.jobs = turn.effects = turn.feedback = 0;
  while (cleanups.length !== 0) cleanups.pop()!();
  const { errors } = turn;
  if (errors === null) return;
  turn.errors = null;
  const error =
    errors.length > 1
      ? new AggregateError(errors, `${errors.length} errors in one turn`)
      : errors[0];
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
      if (staged.length !== 0) publishStaged();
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
  if (effect.flags < Flag.Retrigger) atTurnEnd(() => (effect.flags &= Flag.Retrigger - 1));
  effect.flags += Flag.Retrigger;
  const times = Math.floor(effect.flags / Flag.Retrigger);
  if (times <= MAX_RETRIGGERS) return true;
  effect.skip();
  if (times > MAX_RETRIGGERS + 1) return false;
  throw runawayError(`effect ${describe(effect)} was triggered again 100 times`);
}
