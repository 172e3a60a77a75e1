/** Finds where a subscriber of a subject or a share has got other values than on RxJS. */
import type { Subscriber } from 'rxjs';
import { Trait } from '../engine/core/cause';
import { ctx } from '../engine/core/context';
import { StreamFeed } from '../engine/streams/stream-feed';
import { Kind } from '../engine/core/notification';
import { Hub } from '../engine/streams/hub';
import { Tap } from '../engine/streams/tap';
import { CallSite } from './call-site';
import type { Report } from './differences';
import { tokenOf } from './shadow';
import { compare, type Path, type Sent, type StockOrder } from './stock-order';

const textsOf = (events: Sent[]): string[] =>
  events.map((sent) => tokenOf({ ...sent, key: '' }).text);
const isInside = (inner: Path, outer: Path): boolean => outer.every((part, i) => part === inner[i]);

export class SubjectDifferences {
  /** What each subscriber has got in this turn, and how many values had come out of its operators. */
  private readonly got = new Map<Tap, { events: Sent[]; arrivals: number }>();
  /** The events that were between a subscriber's operators when another was written. */
  private readonly overtaken = new Map<Tap, Set<Sent | undefined>>();
  /** The last value of each share that replays, before this turn. */
  private readonly latest = new WeakMap<Hub, string>();

  constructor(
    private readonly order: StockOrder,
    private readonly report: Report,
  ) {
    order.listen(Hub.prototype, 'send', (hub, _, proceed) => {
      for (let tap = hub.firstTap; tap !== null; tap = tap.next) {
        if (!tap.isTravelling()) continue;
        const overtaken = this.overtaken.get(tap) ?? new Set();
        this.overtaken.set(tap, overtaken.add(order.eventFor(tap, tap.seen)));
      }
      return proceed();
    });
    order.listen(StreamFeed.prototype, 'deliver', (feed, _, proceed) => {
      if (feed instanceof Tap) this.noteDelivery(feed);
      return proceed();
    });
    order.listen(Hub.prototype, 'subscribe', (hub, [to]: [Subscriber<never>], proceed) => {
      if (!ctx.inTurn || hub.intake === null || to.closed) return proceed();
      const now = order.next();
      const result = order.at(now, proceed);
      this.judgeNewcomer(hub, now);
      return result;
    });
    order.finishers.push(() => this.finish());
  }

  private noteDelivery(tap: Tap): void {
    const sent = this.order.eventFor(tap, tap.seen);
    if (sent === undefined) return;
    const got = this.got.get(tap) ?? { events: [], arrivals: tap.end?.arrivals ?? 0 };
    this.got.set(tap, got);
    got.events.push(sent);
  }

  /** To a newcomer the running write is past. On RxJS it is not, if it has yet to reach the share. */
  private judgeNewcomer(hub: Hub, now: Path): void {
    const events = [...(this.order.sent.get(hub)?.values() ?? [])].filter(
      ({ kind }) => kind === Kind.Next,
    );
    const missed = events.filter(({ path }) => compare(path, now) > 0 && !isInside(path, now));
    if (missed.length === 0 || ctx.cause.traits & Trait.Batched) return;
    const stale =
      events.filter((sent) => !missed.includes(sent)).at(-1)?.text ?? this.latest.get(hub);
    const replays = hub.memory !== null;
    if (replays && stale === undefined) return;
    const stock = replays ? [stale!, ...textsOf(missed)] : textsOf(missed);
    const ours = replays ? textsOf(missed.slice(-1)) : [];
    this.report('glitch', 'a subscription to a share', new CallSite('subscription'), stock, ours);
  }

  private finish(): void {
    for (const [tap, { events, arrivals }] of this.got) {
      if (events.length > 1) this.judgeOrder(tap, events, (tap.end?.arrivals ?? 0) - arrivals);
    }
    for (const [hub, events] of this.order.sent) {
      const last =
        hub.memory && [...events.values()].filter(({ kind }) => kind === Kind.Next).at(-1);
      if (last) this.latest.set(hub, last.text);
    }
    this.got.clear();
    this.overtaken.clear();
  }

  /** @param emitted How many notifications have come out of its operators. */
  private judgeOrder(tap: Tap, events: Sent[], emitted: number): void {
    // A value that has been overtaken between operators comes out after all that it has led to.
    const overtaken = emitted > 1 ? this.overtaken.get(tap) : undefined;
    const pathOf = (sent: Sent): Path => {
      const path = this.order.pathOf(sent, tap);
      return overtaken?.has(sent) ? [...path, Infinity] : path;
    };
    const stock = [...events].sort((a, b) => compare(pathOf(a), pathOf(b)));
    const moved = stock.find((sent, i) => sent !== events[i]);
    const [theirs, ours] = [textsOf(stock), textsOf(events)];
    if (moved?.site === undefined || theirs.every((text, i) => text === ours[i])) return;
    this.report('reversal', 'a write inside a write', moved.site, theirs, ours);
  }
}
