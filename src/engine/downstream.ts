import type { Feed } from './feed';

/** The feeds that `feed` leads to directly. */
function* successors(feed: Feed): Generator<Feed> {
  if (feed.sink !== null) yield feed.sink;
  if (feed.spreads) yield* feed.host.branches!();
  if (feed.habits !== null) yield* feed.habits.branches();
}

/** `from` and all that it leads to, except through the feeds that `passable` refuses. */
export function reach(from: Feed, passable: (feed: Feed) => boolean = () => true): Set<Feed> {
  const reached = new Set([from]);
  for (const feed of reached) {
    for (const next of successors(feed)) if (passable(next)) reached.add(next);
  }
  return reached;
}
