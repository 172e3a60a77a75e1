/**
 * The signal graph: who read what, and what a change makes stale.
 *
 * Invariants:
 * - A link is in its source's `subs` exactly while its reader is watched. Nothing else points
 *   from a source to a reader, so an unwatched derivation can be collected.
 * - The readers of a stale node are stale too, or are being checked.
 */
import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import {
  Flag,
  keepShape,
  Link,
  type Derivation,
  type Leaf,
  type Reader,
  type Source,
} from '../core/nodes';

// The walks below keep their place here and not on the call stack, so that depth is no limit.
const pending: Link[] = [];

keepShape(Link);

/** Records that `sub` read `dep`. Returns `null` if this run has read it before. */
export function track(dep: Source, sub: Reader): Link | null {
  if (dep.readIn === sub.runId) return null;
  dep.readIn = sub.runId;
  const last = sub.lastDep;
  const next = last === null ? sub.deps : last.nextDep;
  // A run usually reads what the run before it read, in the same order.
  if (next !== null && next.dep === dep) return (sub.lastDep = next);
  return insert(dep, sub, last, next);
}

function insert(dep: Source, sub: Reader, last: Link | null, next: Link | null): Link | null {
  // A derivation that ran in between may have overwritten `readIn`.
  if (last !== null && last.dep === dep) return null;
  const link = new Link(dep, sub, next);
  if (last === null) sub.deps = link;
  else last.nextDep = link;
  sub.lastDep = link;
  if (!(sub.flags & Flag.Unwatched) && attach(link)) walkDeps((dep as Derivation).deps, attach);
  return link;
}

/** Forgets the sources after `lastDep`: those that the run just ended did not read. */
export function dropUnread(sub: Reader): void {
  const last = sub.lastDep;
  const unread = last === null ? sub.deps : last.nextDep;
  if (unread === null) return;
  if (last === null) sub.deps = null;
  else last.nextDep = null;
  if (!(sub.flags & Flag.Unwatched)) walkDeps(unread, detach);
}

/** Takes a leaf out of the graph for good. */
export function retire(leaf: Reader): void {
  leaf.lastDep = null;
  dropUnread(leaf);
  leaf.flags = (leaf.flags & ~(Flag.Stale | Flag.Dirty)) | (Flag.Disposed | Flag.Unwatched);
}

/** Visits `link` and those after it, and the sources of each source for which `visit` is true. */
function walkDeps(link: Link | null, visit: (link: Link) => boolean): void {
  const base = pending.length;
  while (link !== null) {
    const { nextDep } = link;
    const below: Link | null = visit(link) ? (link.dep as Derivation).deps : null;
    if (below !== null && nextDep !== null) pending.push(nextDep);
    link = below ?? nextDep ?? (pending.length > base ? pending.pop()! : null);
  }
}

/** Returns true if this makes a derivation watched. */
function attach(link: Link): boolean {
  const dep = link.dep as Derivation;
  const first = dep.subs;
  if (first !== null) {
    link.prevSub = first.prevSub;
    first.prevSub = first.prevSub!.nextSub = link;
    return false;
  }
  dep.subs = link.prevSub = link;
  if (!(dep.flags & Flag.Derived)) return false;
  dep.flags = (dep.flags & ~Flag.Unwatched) | (dep.checkedAt === ctx.clock ? 0 : Flag.Stale);
  return true;
}

/** Returns true if this leaves a derivation unwatched. */
function detach(link: Link): boolean {
  const { prevSub, nextSub } = link;
  const dep = link.dep as Derivation;
  (nextSub ?? dep.subs!).prevSub = prevSub;
  if (dep.subs === link) dep.subs = nextSub;
  else prevSub!.nextSub = nextSub;
  link.prevSub = link.nextSub = null;
  if (dep.subs !== null || !(dep.flags & Flag.Derived)) return false;
  if (!(dep.flags & Flag.Unsure)) dep.checkedAt = ctx.clock;
  dep.flags |= Flag.Unwatched;
  return true;
}

/** Makes everything downstream of `source` stale, and notifies the leaves. Runs no user code. */
export function invalidate(source: Source, cause: Cause | null): void {
  let link = source.subs;
  if (link === null) return;
  ctx.marking = cause;
  const base = pending.length;
  for (;;) {
    const sub: Reader = link.sub;
    const flags = sub.flags;
    let next: Link | null = link.nextSub;
    if (!(flags & Flag.Stale)) {
      sub.flags = flags | Flag.Stale;
      if (flags & Flag.Derived) {
        if (next !== null) pending.push(next);
        next = (sub as Derivation).subs;
      } else {
        (sub as Leaf).notify();
      }
    }
    if (next !== null) link = next;
    else if (pending.length > base) link = pending.pop()!;
    else return;
  }
}
