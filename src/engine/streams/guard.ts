/** A *guard* is something that may end a subscription, and so goes before any of its code. */
import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import type { Feed } from '../core/feed';
import type { Owner } from '../core/owner';
import { turn } from '../core/turn';

/** What a tap is about to deliver. */
export const enum Delivery {
  Event,
  Replay,
  /** An event that a later write would take in. If a guard has news of it, it stays in its place. */
  TakenIn,
}

/** Whether the tap may deliver; or a feed for which it has to wait. */
export type Verdict = boolean | Feed;

export interface Guard {
  readonly outerGuard: Guard | null;
  /** False if it is plain that it has nothing to do first. */
  mayGoFirst?(cause: Cause): boolean;
  goFirst(cause: Cause, delivery: Delivery): Verdict;
}

export function isThreatened(guard: Guard | null, cause: Cause): boolean {
  for (; guard !== null; guard = guard.outerGuard) {
    if (guard.mayGoFirst === undefined || guard.mayGoFirst(cause)) return true;
  }
  return false;
}

/** The outermost goes first, for it may end the others too. */
export function obey(guard: Guard, cause: Cause, delivery: Delivery): Verdict {
  const verdict = guard.outerGuard === null || obey(guard.outerGuard, cause, delivery);
  return verdict === true ? guard.goFirst(cause, delivery) : verdict;
}

/** Runs a stale effect before the subscriptions that it owns, for its next run ends them. */
export function ownerGuard(owner: Owner | null): Guard | null {
  const goFirst = (_: Cause, delivery: Delivery): true => {
    if (turn.pending && ctx.batch === 0 && delivery !== Delivery.Replay) owner!.catchUp();
    return true;
  };
  return owner && { outerGuard: null, goFirst };
}
