import type { Feed } from './feed';

/** The feeds that `feed` leads to directly. */
export function* successors(feed: Feed): Generator<Feed> {
  if (feed.sink !== null) yield feed.sink;
  if (feed.spreads) yield* feed.host.branches!();
  if (feed.habits !== null) yield* feed.habits.branches();
}

/** Whether a value from `from` can reach `to`. */
export function leadsTo(from: Feed, to: Feed): boolean {
  const reached = new Set([from]);
  for (const feed of reached) {
    if (feed === to) return true;
    for (const next of successors(feed)) reached.add(next);
  }
  return false;
}
