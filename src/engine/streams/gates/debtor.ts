import type { Feed } from '../../core/feed';
import { GateFeed } from '../gate-feed';
import type { Intake } from '../intake';
import type { Port } from '../port';
import { Tap } from '../tap';

/**
 * The feed that has put off a replay for `port`, or holds one. A tap only has later events, unless
 * nothing has come through its share so far.
 */
export function debtorOf(port: Port): Feed | null {
  const intakes = new Set<Intake>().add(port.intake);
  for (const { firstFeed } of intakes) {
    for (let feed = firstFeed; feed !== null; feed = feed.nextFeed) {
      if (feed instanceof Tap) {
        if (feed.hub.written === 0 && feed.hub.intake !== null) intakes.add(feed.hub.intake);
      } else if (feed.isPending()) {
        return feed;
      } else if (feed instanceof GateFeed) {
        for (let each = feed.inputs.newest; each !== null; each = each.older)
          intakes.add(each.intake);
      }
    }
  }
  return null;
}
