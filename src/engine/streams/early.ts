/**
 * A write inside a delivery has the later subscribers catch up. What they write is *early*: on RxJS
 * it comes when that delivery has returned. So whoever subscribes until then still hears it:
 *
 *     tap 1 gets load, and writes spinner
 *       tap 2 catches up on load, and writes loaded      early
 *     tap 1 subscribes, and gets loaded, but not spinner
 */
import { ctx } from '../core/context';
import { atTurnEnd } from '../core/turn';
import type { Hub } from './hub';
import { isHeard } from './renewal';
import { hasTakenIn } from './versions';

/** A push that takes up an event whose push has been interrupted. It counts until that one is over. */
class CatchUp {
  isRunning = true;
  /** The early writes, and the hubs that keep their logs for the sake of those. */
  ties: Set<number> | null = null;
  keepers: Set<Hub> | null = null;

  constructor(
    readonly hub: Hub,
    readonly index: number,
    readonly tie: number,
  ) {}

  /** Whether the running code is early itself. */
  isInside(): boolean {
    const { tie } = ctx.cause;
    return (this.isRunning && tie === this.tie) || this.ties?.has(tie) === true;
  }
}

export const catchUps: CatchUp[] = [];
let sweptIn = -1;

export function beginCatchUp(hub: Hub, index: number, tie: number): void {
  // Only a stack overflow leaves one behind.
  if (sweptIn !== ctx.turn) atTurnEnd(endAll);
  sweptIn = ctx.turn;
  catchUps.push(new CatchUp(hub, index, tie));
}

function endAll(): void {
  catchUps.splice(0).forEach(letGo);
}

export function noteIfEarly(tie: number): void {
  for (const each of catchUps) if (each.isInside()) (each.ties ??= new Set()).add(tie);
}

/** Has `hub` keep its log, if that may hold an early event. A replay needs no such help. */
export function keepIfEarly(hub: Hub): void {
  const outermost = catchUps.find(({ ties }) => ties !== null);
  if (outermost === undefined || hub.memory !== null || outermost.keepers?.has(hub)) return;
  (outermost.keepers ??= new Set()).add(hub);
  hub.stragglers++;
}

/** A push has taken event number `index` to all taps. That push is a catch-up, or has led to one. */
export function hasPushed(hub: Hub, index: number): void {
  for (let i = catchUps.length - 1; i >= 0; i--) {
    const each = catchUps[i];
    if (each.hub !== hub || each.index !== index) continue;
    const isOwn = each.isRunning;
    each.isRunning = false;
    if (!isOwn || each.ties === null) letGo(catchUps.splice(i, 1)[0]);
    if (isOwn) return;
  }
}

function letGo({ keepers }: CatchUp): void {
  for (const hub of keepers ?? []) {
    hub.stragglers--;
    hub.finish();
  }
}

/** The numbers of the events up to `last` that a newcomer to `hub` gets after all. */
export function earlyEvents(hub: Hub, last: number): number[] {
  const indexes: number[] = [];
  const ahead = catchUps.filter((each) => each.ties !== null && !each.isInside());
  for (let index = last; ahead.length !== 0 && index > hub.finished; index--) {
    const { cause } = hub.eventAt(index);
    // Who has taken in that event, or a later one of its subject, does not go back to it.
    const isEarly = ahead.some(({ ties }) => ties!.has(cause.tie));
    if (isEarly && !hasTakenIn(ctx.cause, cause) && !isHeard(cause)) indexes.push(index);
  }
  return indexes;
}
