/** A write to a hub in a batch: it is logged and marked at once, and pushed when the batch ends. */
import { Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import { Kind } from '../core/notification';
import type { Hub } from './hub';
import { HubEvent } from './hub-event';
import { stage } from './timeline';

export function stageEvent(hub: Hub, kind: Kind, value: unknown, cause: Cause): void {
  const previous = hub.written > hub.finished ? hub.eventAt(hub.written).cause : null;
  ctx.undo?.push(canceller(hub, previous));
  cause.traits |= Trait.Batched;
  const event = new HubEvent(hub, hub.written + 1, kind, value, cause);
  let isFirst = true;
  if (previous?.tie === cause.tie) {
    const { memory } = hub;
    previous.traits |= Trait.Several;
    cause.traits |= Trait.Several;
    if (kind === Kind.Next && memory !== null) {
      previous.traits |= Trait.Outdated | (memory.keepsLatest ? Trait.Replaced : 0);
      cause.traits |= Trait.Update;
    }
    // Once streams have moved in the batch, its next events are simultaneous again.
    isFirst = previous.instant < cause.instant;
    if (!isFirst) cause.instant = cause.order;
    ctx.repeats++;
    event.isRepeat = true;
  }
  // Queued before it is appended, and so before the subscribers of what it marks.
  stage(event);
  hub.enter(event, isFirst);
}

/** What takes back the event that is about to be staged. */
function canceller(hub: Hub, previous: Cause | null): () => void {
  const { written, released, ending } = hub;
  const traits = previous?.traits;
  return () => {
    hub.ending = ending;
    // A stream that was subscribed in the transaction may have had it pushed already.
    if (hub.pushed > written) return;
    hub.dropLast();
    hub.released = Math.max(released, hub.pushed);
    if (previous !== null) previous.traits = traits!;
  };
}
