import type { Guard } from './feed';
import type { Owner } from './owner';

/** Runs a stale effect before the subscriptions that it owns, for its next run ends them. */
export function ownerGuard(owner: Owner | null): Guard | null {
  return owner && { outerGuard: null, goFirst: (): void => owner.catchUp() };
}
