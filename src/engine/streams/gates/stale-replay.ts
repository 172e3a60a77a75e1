/** Whether a value that is stuck between operators can matter to the next inner of a switch. */
import { Cone } from '../../core/habits';
import type { Guard } from '../guard';
import type { Intake } from '../intake';
import { Port } from '../port';
import { Relay, SubscribersGuard } from '../relay';
import type { StreamFeed } from '../stream-feed';

/** It cannot if the switch ends `feed` with its `inner`, or is itself upstream of `feed`. */
export function mayStaleReplay(feed: StreamFeed, gate: StreamFeed, inner: Port | null): boolean {
  if (!leadsToReplay(feed) || (inner !== null && endsWith(feed, inner))) return false;
  return !new Cone().add(feed).fill().feeds.includes(gate);
}

function endsWith(feed: StreamFeed, port: Port): boolean {
  const met = new Set<Guard | null | undefined>([feed.sink?.guard]);
  for (const guard of met)
    met.add(guard instanceof SubscribersGuard ? guard.common : guard?.outerGuard);
  return met.has(port);
}

/** Whether its values go to a share that replays, or to a held stream. */
function leadsToReplay(feed: StreamFeed): boolean {
  const reached = new Set<Intake | null>([feed.sink]);
  for (const sink of reached) {
    const receiver = sink?.receiver;
    if (receiver instanceof Port) {
      reached.add(receiver.gate.sink);
    } else if (receiver instanceof Relay && !receiver.hub?.memory) {
      for (let tap = receiver.hub?.firstTap; tap; tap = tap.next) reached.add(tap.sink);
    } else if (receiver?.mark !== undefined) {
      return true;
    }
  }
  return false;
}
