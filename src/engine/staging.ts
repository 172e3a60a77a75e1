/** Streams move only when their batch ends. Until then its jobs are staged, out of joins' sight. */
import { ctx, isolated } from './context';
import { jobs, queueJob, turn, type Job } from './turn';

export interface StreamJob extends Job {
  /** The batch that made it has ended: from now on joins may pull it ahead. */
  publish(): void;
  /** It is about to be published while its batch is open, and may yet write a newer value. */
  anticipate?(): void;
}

let staged: StreamJob[] = [];

export function schedule(job: StreamJob): void {
  if (ctx.depth === 0) {
    queueJob(job);
    job.publish();
  } else {
    staged.push(job);
    turn.pending = true;
    turn.unstage = unstage;
  }
}

/** Queues the staged jobs. If `now`, performs them too. */
function unstage(now: boolean): void {
  const { depth } = ctx;
  const first = turn.jobs;
  const ready = staged;
  staged = [];
  turn.unstage = null;
  ctx.depth = 0;
  // Publishing queues the subscribers of held streams. They come after all of these events.
  for (const job of ready) queueJob(job);
  for (const job of ready) job.publish();
  ctx.depth = depth;
  if (!now) return;
  const end = turn.jobs;
  isolated(() => {
    for (let i = first; i < end; i++) jobs[i]!.perform();
  });
}

/** Lets the staged jobs be pulled although their batch is still open. */
export function unstageEarly(): void {
  for (const job of staged) job.anticipate?.();
  unstage(false);
}

/** Runs `work` as if no batch were open. What the open batch has staged stays staged. */
export function outsideBatch(work: () => void): void {
  const { depth } = ctx;
  const kept = staged;
  staged = [];
  ctx.depth = 0;
  try {
    isolated(work);
  } finally {
    ctx.depth = depth;
    staged = kept.concat(staged);
    turn.unstage = staged.length === 0 ? null : unstage;
  }
}
