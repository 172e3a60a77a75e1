/**
 * Mostly a join can tell that an input has nothing to come, and need not ask it.
 *
 * Taps are numbered as they are made, and a push serves them in that order. The *horizon* is the
 * lowest number that a push under way has yet to serve. An intake's *reach* is the highest number
 * upstream of it. So an input whose reach is below the horizon has had all that there is:
 *
 *     actions ┬ tap 1 ─ filter ─ port 0, reach 1 ┐
 *             ├ tap 2 ─ filter ─ port 1, reach 2 ┤ merge     while tap 2 is served, the horizon
 *             └ tap 3 ─ filter ─ port 2, reach 3 ┘           is 3, so port 1 need not ask port 0
 *
 * Its marks stay as they are, and the next event need not set them again.
 */
import { ctx } from '../core/context';

/**
 * The horizon when no push is under way. It is also the reach of an *open* intake, which has a feed
 * upstream that is no tap or gate, or that has come later. V8 keeps it as a small integer.
 */
export const FAR = 0x3ffffffe;

/** The reach of an intake whose source is yet to be subscribed in full. */
export const UNKNOWN = FAR + 1;

let taps = 0;
let unsettledIn = -1;

export function nextTapNumber(): number {
  return taps < FAR ? ++taps : FAR;
}

export function lastTapNumber(): number {
  return taps;
}

/** A value waits somewhere else than before a push. For the rest of the turn, joins have to ask. */
export function unsettle(): void {
  unsettledIn = ctx.turn;
}

export function horizon(): number {
  return unsettledIn === ctx.turn || ctx.holding !== 0 || ctx.stuck !== 0 ? 0 : ctx.horizon;
}
