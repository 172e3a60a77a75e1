/**
 * The subscriptions to one source of events. Each has a listener of its own, as in RxJS, so the
 * target calls it in its place among other listeners. But once the first has been called, the event
 * is known to be coming to the later ones, and a join can pull it:
 *
 *     the target calls listener 1    a join holds the event, and pulls listener 2
 *     the target calls listener 2    it has had the event, and does nothing
 */
import type { Observable, Subscriber } from 'rxjs';
import { Cause } from '../engine/core/cause';
import { ctx } from '../engine/core/context';
import type { Feed } from '../engine/core/feed';
import type { Cone } from '../engine/core/habits';
import { Kind } from '../engine/core/notification';
import { atTurnEnd, queueJob, withinTurn } from '../engine/core/turn';
import { Mode, type Demand } from '../engine/streams/demand';
import { Delivery, obey } from '../engine/streams/guard';
import { performNested } from '../engine/streams/nested';
import { StreamFeed } from '../engine/streams/stream-feed';
import { newCause, newSource } from '../engine/streams/timeline';

/** A dispatch that is stopped never calls the later listeners, so they forget the oldest. */
const MAX_EXPECTED = 32;

/** One event, on its way through the listeners. */
interface Dispatch {
  readonly event: unknown;
  /** The listeners that lead to a join, a share or a held stream, and have not had it. */
  readonly owed: Set<Listener>;
  /** Those that have had it before their call. */
  readonly early: Set<Listener>;
  /** Its cause, while one of the listeners is delivering it. */
  cause: Cause | null;
}

export class Listeners {
  readonly id = newSource();
  /** In the order in which the target calls them. */
  readonly all = new Set<Listener>();
  readonly unmarked = new Set<Listener>();

  /** @param events Adds a listener for each subscriber. All must hear the same events. */
  constructor(private readonly events: Observable<unknown>) {}

  subscribe(subscriber: Subscriber<never>, once: boolean): void {
    const listener = new Listener(this, subscriber, once);
    this.all.add(listener);
    if (listener.sink !== null) this.unmarked.add(listener);
    subscriber.add(listener);
    const next = (event: unknown): void => listener.hear(event);
    subscriber.add(this.events.subscribe({ next, error: (error) => subscriber.error(error) }));
  }

  /** `first` has been called with an event that nobody has told it of. */
  announce(first: Listener, event: unknown): Dispatch {
    const dispatch: Dispatch = { event, owed: new Set(), early: new Set(), cause: null };
    let isLater = false;
    for (const listener of this.all) {
      if (isLater) listener.expect(dispatch);
      isLater ||= listener === first;
    }
    return dispatch;
  }

  mark({ owed }: Dispatch, cause: Cause): void {
    for (const listener of this.unmarked) {
      if (!owed.has(listener)) continue;
      this.unmarked.delete(listener);
      ctx.marking = cause;
      listener.mark();
    }
  }
}

let serials = 0;

export class Listener extends StreamFeed {
  /** Later listeners have higher numbers. */
  readonly serial = ++serials;
  /** The dispatches in which its own call is yet to come. The last is the innermost. */
  private readonly expected: Dispatch[] = [];
  private pulled = 0;

  /** @param once Whether the target drops it after its first call. */
  constructor(
    private readonly group: Listeners,
    subscriber: Subscriber<never>,
    private readonly once: boolean,
  ) {
    super(subscriber);
    this.sink?.grow(true);
  }

  expect(dispatch: Dispatch): void {
    if (this.expected.push(dispatch) > MAX_EXPECTED) this.expected.shift();
    if (this.sink !== null) dispatch.owed.add(this);
  }

  /** The target has called it. */
  hear(event: unknown): void {
    const { expected, group } = this;
    const isAlone = expected.length === 0 && group.all.size === 1;
    const isExpected = expected.length !== 0 && isSame(expected.at(-1)!.event, event);
    const dispatch = isAlone ? null : isExpected ? expected.pop()! : group.announce(this, event);
    if (this.once) group.all.delete(this);
    dispatch?.owed.delete(this);
    if (dispatch?.early.has(this)) {
      if (ctx.inTurn) performNested(this, this);
    } else if (dispatch === null || ctx.batching || (dispatch.owed.size === 0 && !this.due)) {
      // With nothing to tie with, it is a stock source like any other. So it is in a batch.
      this.subscriber?.next(event as never);
    } else if (ctx.inTurn) {
      performNested({ perform: () => this.open(dispatch, newCause(group.id, 0)) }, this);
      dispatch.cause = null;
    } else {
      atTurnEnd(() => (dispatch.cause = null));
      withinTurn(() => this.open(dispatch, new Cause(group.id, 0, 0, 0, 0)));
    }
  }

  /** The oldest event that is being delivered, and that it has not had. */
  private get due(): Dispatch | undefined {
    return this.expected.find(({ cause, owed }) => cause !== null && owed.has(this));
  }

  private open(dispatch: Dispatch, cause: Cause): void {
    // An event that is dispatched inside another does not overtake that one.
    while (this.due !== undefined) this.take(this.due);
    dispatch.cause = cause;
    this.group.mark(dispatch, cause);
    if (this.sink?.guard) obey(this.sink.guard, cause, Delivery.Event);
    this.deliver(Kind.Next, dispatch.event, cause);
    this.wake();
  }

  private take(dispatch: Dispatch): void {
    if (!dispatch.owed.delete(this)) return;
    dispatch.early.add(this);
    this.deliver(Kind.Next, dispatch.event, dispatch.cause!);
  }

  pull(demand: Demand): void {
    if (this.blocks(demand)) return;
    for (let due; (due = this.due) !== undefined;) {
      if (!demand.admits(due.cause!)) return;
      queueJob(this);
      const blocker = demand.mode === Mode.Look ? this : this.takeAhead(due);
      if (blocker !== null) return demand.block(blocker);
    }
    if (this.hasValueOut() || this.subscriber === null) return;
    this.marked = false;
    this.group.unmarked.add(this);
  }

  private takeAhead(dispatch: Dispatch): Feed | null {
    const { place } = ctx;
    ctx.place = { feed: this, index: ++this.pulled };
    try {
      const guard = this.sink?.guard;
      const verdict = !guard || obey(guard, dispatch.cause!, Delivery.Event);
      if (typeof verdict === 'object') return verdict;
      this.take(dispatch);
      return null;
    } finally {
      ctx.place = place;
    }
  }

  /** The turn cannot wait for its own call, so its place is at the end of the turn. */
  perform(): void {
    this.served = this.pulled;
    while (this.waiters !== null && this.due !== undefined) this.take(this.due);
    this.wake();
  }

  isPending(): boolean {
    return this.isTravelling();
  }

  collect(cone: Cone): void {
    cone.sources.push(this.group.id);
  }

  override unsubscribe(): void {
    super.unsubscribe();
    for (const { owed } of this.expected.splice(0)) owed.delete(this);
    this.group.all.delete(this);
    this.group.unmarked.delete(this);
  }
}

/** Several arguments come as a new array for each listener. */
function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!Array.isArray(a) || !Array.isArray(b)) return false;
  return a.length === b.length && a.every((item, i) => Object.is(item, b[i]));
}
