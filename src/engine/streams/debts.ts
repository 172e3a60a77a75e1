/**
 * A value that waits is a *debt*: RxJS would have delivered it by now. If its subscription is about
 * to end, it goes first. A finalizer would run too late for that, so this puts a method of its own
 * in front of `unsubscribe`, `complete` and `error`, on the subscribers concerned.
 */
import type { Subscriber } from 'rxjs';
import { ctx } from '../core/context';
import { IDLE, type Feed } from '../core/feed';
import { atTurnEnd } from '../core/turn';
import type { GateFeed } from './gate-feed';
import { performNested } from './nested';
import type { Port } from './port';
import { destinationOf, isStopped } from './rxjs-internals';
import type { StreamFeed } from './stream-feed';

const ENDS = ['unsubscribe', 'complete', 'error'] as const;

/** For each subscriber, who owes it something in this turn, and how that is paid. */
const owed = new Map<object, Map<object, () => void>>();
const watched = new WeakSet<object>();

export const debts = {
  /** A method, so that a trace can wrap it. */
  pay(subscriber: object): void {
    if (ctx.depth === 0) owed.get(subscriber)?.forEach((pay) => pay());
  },
};

/** Has `pay` called before a subscriber of one of `feeds` ends in this turn. */
export function owe(debtor: object, feeds: Iterable<StreamFeed>, pay: () => void): void {
  for (const { subscriber } of feeds) {
    for (let each = subscriber; each !== null; each = destinationOf(each)) {
      if (owed.size === 0) atTurnEnd(() => owed.clear());
      owed.set(each, (owed.get(each) ?? new Map<object, () => void>()).set(debtor, pay));
      if (!watched.has(each)) watch(each);
    }
  }
}

/** The same, for an echo that waits behind a value of `feed`. That value will then never arrive. */
export function oweEcho(debtor: object, feed: StreamFeed, perform: () => void): void {
  if (!ctx.inTurn || owed.get(feed.subscriber!)?.has(debtor)) return;
  // Behind a share, others stay, and keep their order.
  owe(debtor, feedsBelow(feed, false), () => performNested({ perform }, feed));
}

/** The same, for a write by hand that `join` holds until its cause has come out of `blocker`. */
export function oweHeld(join: GateFeed, blocker: Feed): void {
  const { carried } = blocker as Partial<StreamFeed>;
  const isLater = ({ first }: Port): boolean => first!.cause.tie > carried!.tie;
  if (!carried || !ctx.inTurn || !join.inputs.holding.some(isLater)) return;
  if (owed.get(join.subscriber!)?.has(join.gate)) return;
  const below = feedsBelow(join, false);
  owe(join.gate, below, () => {
    const ender = below.has(ctx.route as StreamFeed) ? (ctx.route as GateFeed) : null;
    // A switch's outgoing inner runs no more code, and a notifier wins a tie.
    if (join.busyAt !== IDLE || ender?.inputs.passing!.silent === false) return;
    join.endsAt = ender ? ctx.cause.tie : ctx.writes + 1;
    try {
      if (join.inputs.holding.some(({ first }) => join.isLastCall(first!.cause)))
        performNested(join, join);
    } finally {
      join.endsAt = 0;
    }
  });
}

/** `feed`, and all that its values lead to. */
export function feedsBelow(feed: StreamFeed, throughHubs = true): Set<StreamFeed> {
  const below = new Set([feed]);
  for (const { sink } of below) {
    if (!throughHubs && sink?.receiver.gate === undefined) continue;
    for (const next of sink?.receiver.onward?.() ?? []) below.add(next);
  }
  return below;
}

function watch(subscriber: Subscriber<never>): void {
  watched.add(subscriber);
  for (const name of ENDS) {
    const end: (error?: unknown) => void = subscriber[name];
    const value = (error?: unknown): void => {
      if (!isStopped(subscriber)) debts.pay(subscriber);
      end.call(subscriber, error);
    };
    Reflect.defineProperty(subscriber, name, { value, writable: true, configurable: true });
  }
}
