import type { Feed } from '../../core/feed';
import { GateFeed } from '../gate-feed';
import type { Port } from '../port';
import { Tap } from '../tap';

/** The feed that has put off a replay for `port`, or holds one. A tap only has later events. */
export function debtorOf({ intake }: Port): Feed | null {
  for (let feed = intake.firstFeed; feed !== null; feed = feed.nextFeed) {
    if (!(feed instanceof Tap) && feed.isPending()) return feed;
    if (!(feed instanceof GateFeed)) continue;
    for (let port = feed.inputs.newest; port !== null; port = port.older) {
      const debtor = debtorOf(port);
      if (debtor !== null) return debtor;
    }
  }
  return null;
}
