/** Numbers the writes, and keeps the events of a batch until that ends. */
import { Cause, Id, NO_CAUSE, Trait } from '../core/cause';
import { ctx } from '../core/context';
import { queueJob, type Job } from '../core/turn';
import { FAR, unsettle } from './horizon';
import { performNested } from './nested';

/** The jobs of the open batch, if that is inside a turn. */
let staged: Job[] = [];

/** The cause of a write that is made now to `source`. */
export function newCause(source: number, traits: number): Cause {
  const order = ++ctx.writes;
  if (ctx.depth === 0) return new Cause(source, order, (ctx.latest = order), order, traits);
  const instant = (ctx.batchInstant ||= order);
  return new Cause(source, instant, (ctx.latest = ctx.batch ||= order), order, traits);
}

let sources = 0;

/** A number for a new fan-out. It stays a small integer, and comes round only after a billion. */
export function newSource(): number {
  return (sources = (sources & 0x3fffffff) + 1);
}

/** Queues a job that the open batch has made, to be performed when that ends. */
export function stage(job: Job): void {
  unsettle();
  queueJob(job);
  if (!ctx.inTurn) return;
  ctx.batch ||= ++ctx.writes;
  staged.push(job);
}

function reach({ traits, order }: Cause, leadsOn: boolean): boolean {
  // A batch's later events may change the signal again, or need an earlier value for a join.
  if (ctx.repeats !== 0 && (leadsOn || traits & Trait.Batched)) return false;
  ctx.position = Math.max(ctx.position, order);
  return true;
}

/** A batch inside a subscriber delivers when it ends, as a single write there would. */
function closeBatch(): Job | null {
  if (ctx.batch !== 0) ctx.bridge?.reopen();
  ctx.batch = ctx.batchInstant = 0;
  if (staged.length === 0) return null;
  const ready = staged;
  staged = [];
  const perform = (): void => ready.forEach((job) => job.perform());
  return { perform: () => performNested({ perform }, {}) };
}

// A bundle keeps these lines if it has any of our streams. Without one, no cause matters.
ctx.cause = NO_CAUSE;
ctx.view = ctx.reading = ctx.place = null;
ctx.stuck = ctx.pulls = ctx.connects = ctx.apartAt = ctx.holding = 0;
ctx.horizon = FAR;
ctx.hasQueued = ctx.hasStrictWriter = false;
ctx.position = ctx.writes = ctx.latest = ctx.batchInstant = ctx.repeats = ctx.waits = 0;
ctx.timeline = { now: () => newCause(Id.States, Trait.Strict), reach, closeBatch };
