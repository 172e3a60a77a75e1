import type { Observable } from 'rxjs';
import { bridgeHalves } from './bridge';
import { ctx } from './context';
import type { Intake } from './rxjs-internals';

bridgeHalves();

/**
 * Subscribes `intake` to `source`, with every tap that this makes leading to its feed.
 * It is `isolated`, spelt out because a switch comes here for every value.
 */
export function connect<T>(source: Observable<T>, intake: Intake): void {
  const { feed, reader, owner, batching } = ctx;
  ctx.feed = intake.feed;
  ctx.reader = ctx.owner = null;
  ctx.batching = false;
  try {
    source.subscribe(intake);
  } finally {
    ctx.feed = feed;
    ctx.reader = reader;
    ctx.owner = owner;
    ctx.batching = batching;
  }
}
