/**
 * Most writes reach no join twice and no signal, and then their marks serve nothing. A hub whose
 * last marking found that skips the next, until the graph has grown. Should a subscriber then write
 * or subscribe, the skipped marks are made up for at that moment.
 */
import { ctx } from './context';
import { marks } from './feed';
import type { Hub } from './hub';
import { turn } from './turn';

/** The hubs in mid-push that have skipped their marks, outermost first. */
const skipping: Hub[] = [];

/** Whether the turn has more in store than the delivery at hand. */
export function isContended(): boolean {
  return marks.turn === ctx.turn || turn.pending;
}

/** Marks the taps of a hub that begins a push, or returns true: then call `endSkip` after it. */
export function markOrSkip(hub: Hub): boolean {
  if (isContended()) {
    makeUpMarks();
    hub.markTaps(hub.cause);
  } else if (hub.firstTap !== hub.lastTap) {
    // A lone tap needs neither: it is served before anything can ask for it.
    if (hub.aloneAt === marks.shape) return skipping.push(hub) > 0;
    marks.met = false;
    hub.markTaps(hub.cause);
    if (!marks.met) hub.aloneAt = marks.shape;
    makeUpMarks();
  }
  return false;
}

export function endSkip(hub: Hub): void {
  if (skipping.length !== 0 && skipping[skipping.length - 1] === hub) skipping.pop();
}

export function makeUpMarks(): void {
  if (skipping.length === 0) return;
  const { marking } = ctx;
  for (const hub of skipping.splice(0)) hub.markTaps(hub.cause);
  ctx.marking = marking;
}
