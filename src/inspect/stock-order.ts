/**
 * Works out when RxJS would have run the code that is running. RxJS delivers depth first, so each
 * moment has a *path*: the write, the subscriber that is being served, what that emitted, and so on.
 * A join that pulls a value, or a write that waits, changes when code runs, but not its path.
 */
import { Subscription } from 'rxjs';
import { ctx } from '../engine/core/context';
import { StreamFeed } from '../engine/streams/stream-feed';
import type { Kind } from '../engine/core/notification';
import { atTurnEnd } from '../engine/core/turn';
import { Hub } from '../engine/streams/hub';
import { Tap } from '../engine/streams/tap';
import { Listener } from '../streams/listeners';
import { CallSite } from './call-site';
import { intercept, type Around } from './intercept';
import { preview } from './preview';

export type Path = readonly number[];

/** Long feedback would make paths without end. RxJS would have overflowed by then. */
const MAX_PATH = 400;

/** Negative if `a` comes first. A moment comes before all that happens inside it. */
export function compare(a: Path, b: Path): number {
  const at = a.findIndex((part, i) => part !== b[i]);
  return at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at];
}

/** An event of one of our subjects or shares. */
export interface Sent {
  readonly kind: Kind;
  readonly text: string;
  readonly path: Path;
  /** The order in which RxJS serves those who were subscribed then. */
  readonly taps: Map<Tap, number>;
  /** The innermost write by hand that has led to it, if that was made inside another. */
  readonly site: CallSite | undefined;
}

interface Frame {
  readonly path: Path;
  readonly site: CallSite | undefined;
  count: number;
}

export class StockOrder extends Subscription {
  /** The events of this turn, by their numbers. */
  readonly sent = new Map<Hub, Map<number, Sent>>();
  /** Called when the outermost write is over. */
  readonly finishers: (() => void)[] = [];
  private frame: Frame | null = null;
  private roots = 0;
  private awaitsEnd = false;
  /** Where the target's call of the first listener of a `fromEvent` falls. */
  private dispatch: Path | null = null;

  constructor() {
    super();
    this.listen(Hub.prototype, 'send', (hub, [kind, value]: [Kind, unknown], proceed) => {
      const isNested = this.frame !== null && !hub.relaying;
      const site = isNested ? new CallSite('write') : this.frame?.site;
      const taps = new Map<Tap, number>();
      for (let tap = hub.firstTap; tap !== null; tap = tap.next) taps.set(tap, taps.size);
      const sent = { kind, text: preview(value), path: this.next(), taps, site };
      const events = this.sent.get(hub) ?? new Map<number, Sent>();
      this.sent.set(hub, events.set(hub.written + 1, sent));
      return this.at([...sent.path, Infinity], proceed, site);
    });
    this.listen(StreamFeed.prototype, 'deliver', (feed, _, proceed) => {
      if (feed instanceof Listener && this.dispatch !== null) {
        return this.at([...this.dispatch, feed.serial], proceed);
      }
      const sent = feed instanceof Tap ? this.eventFor(feed, feed.seen) : undefined;
      return sent ? this.at(this.pathOf(sent, feed as Tap), proceed, sent.site) : proceed();
    });
    this.listen(Listener.prototype, 'hear', (listener, _, proceed) => {
      const { dispatch } = this;
      this.dispatch = this.next();
      try {
        return this.at([...this.dispatch, listener.serial], proceed);
      } finally {
        this.dispatch = dispatch;
      }
    });
  }

  /** Intercepts a method for as long as it is open. */
  listen<Self extends object, Args extends unknown[] = []>(
    prototype: Self,
    key: string,
    around: Around<Self, Args>,
  ): void {
    this.add(intercept(prototype, key, around));
  }

  /** The event number `index` of its hub, if `tap` was subscribed when that was sent. */
  eventFor(tap: Tap, index: number): Sent | undefined {
    const sent = this.sent.get(tap.hub)?.get(index);
    return sent?.taps.has(tap) ? sent : undefined;
  }

  pathOf(sent: Sent, tap: Tap): Path {
    return [...sent.path, sent.taps.get(tap)!];
  }

  /** The path of the next thing that the running code does. */
  next(): Path {
    const { frame } = this;
    if (frame === null || frame.path.length > MAX_PATH) return [++this.roots];
    return [...frame.path, frame.count++];
  }

  get site(): CallSite | undefined {
    return this.frame?.site;
  }

  /** Runs `call` as what happens at `path`. */
  at(path: Path, call: () => unknown, site = this.site): unknown {
    const { frame } = this;
    this.frame = { path, site, count: 0 };
    try {
      return call();
    } finally {
      this.frame = frame;
      if (frame === null) this.finishInTime();
    }
  }

  private finishInTime(): void {
    if (!ctx.inTurn && ctx.depth === 0) return this.finish();
    if (this.awaitsEnd) return;
    this.awaitsEnd = true;
    atTurnEnd(() => {
      this.awaitsEnd = false;
      if (this.frame === null) this.finish();
    });
  }

  private finish(): void {
    for (const finisher of this.finishers) finisher();
    this.sent.clear();
  }
}
