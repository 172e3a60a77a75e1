/** Writes that are made inside a turn, and are delivered before they return. */
import { ctx } from '../core/context';
import { admitFeedback, queueJob, type Job } from '../core/turn';
import { unsettle } from './horizon';

/** A write that is nested deeper waits until the write around it has been delivered. */
const MAX_NESTING = 100;

let nesting = 0;
/** What has had to be put off, and is performed before the write under way returns. */
const putOff: Job[] = [];

/** Performs `job` when the running write has been pushed to all. */
export function beforeWriteReturns(job: Job): void {
  unsettle();
  if (nesting === 0) queueJob(job);
  else putOff.push(job);
}

/** A job that puts itself off again waits for something outside this write, and is left to the turn. */
function performPutOff(from: number): void {
  const done = new Set<Job>();
  for (let i = from; i < putOff.length; i++) {
    const job = putOff[i];
    if (done.has(job)) continue;
    const { length } = putOff;
    job.perform();
    if (!putOff.includes(job, length)) continue;
    done.add(job);
    queueJob(job);
  }
}

/** Delivers a write that is made inside a turn. It inherits nothing from the code that made it. */
export function performNested(job: Job, node: object): void {
  if (nesting >= MAX_NESTING) {
    admitFeedback(node);
    return beforeWriteReturns(job);
  }
  const { reader, owner, batching, view, reading, place, pulls } = ctx;
  const isInPull = view !== null || reading !== null || place !== null || pulls !== 0;
  if (!isInPull && reader === null && owner === null && !batching) return descend(job, node);
  ctx.reader = ctx.owner = ctx.view = ctx.reading = ctx.place = null;
  ctx.batching = false;
  ctx.pulls = 0;
  try {
    descend(job, node);
  } finally {
    ctx.reader = reader;
    ctx.owner = owner;
    ctx.batching = batching;
    ctx.view = view;
    ctx.reading = reading;
    ctx.place = place;
    ctx.pulls = pulls;
  }
}

function descend(job: Job, node: object): void {
  const { route, cause, level, position, waits, horizon, apartAt } = ctx;
  const base = putOff.length;
  const isStuck = route?.isTravelling?.() === true;
  if (isStuck) ctx.stuck++;
  if (ctx.connects !== 0) ctx.horizon = ctx.apartAt = 0;
  ctx.route = null;
  ctx.level++;
  nesting++;
  try {
    job.perform();
    if (putOff.length !== base) performPutOff(base);
    if (ctx.waits !== waits) admitFeedback(node);
  } finally {
    if (putOff.length !== base) putOff.length = base;
    if (isStuck) ctx.stuck--;
    if (ctx.cause !== cause) ctx.cause = cause;
    ctx.route = route;
    ctx.level = level;
    ctx.position = position;
    ctx.horizon = horizon;
    ctx.apartAt = apartAt;
    nesting--;
  }
}
