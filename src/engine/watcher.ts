/** Subscriptions to signals. */
import type { Observer, Subscriber } from 'rxjs';
import { ctx } from './context';
import { Flag, retire, track, type Leaf, type Link, type Source } from './graph';
import { Kind, notify } from './notification';
import { refresh } from './refresh';
import { admitFeedback, queueJob, withinTurn, type Job } from './turn';

/** A leaf with one source, whose changes it hands to a subscriber. */
export interface Watching extends Leaf {
  /** The last turn in which it delivered. */
  deliveredIn: number;
  /** Delivers the present value, if it has not had it. */
  catchUp(): void;
  deliver(kind: Kind, value: unknown): void;
  unsubscribe(): void;
}

/** Subscribes, and replays the settled value. */
export function watch(source: Source, subscriber: Subscriber<never>): void {
  if (subscriber.closed) return;
  const watcher = ctx.streams?.tap(subscriber) ?? new Watcher(subscriber);
  track(source, watcher);
  subscriber.add(watcher);
  withinTurn(() => watcher.catchUp());
}

/** Delivers the source's value if it is new. `counts` says that a repeat in one turn is feedback. */
export function emit(watcher: Watching, counts: boolean): void {
  const link = watcher.deps!;
  const { dep } = link;
  watcher.flags &= ~Flag.Stale;
  if (dep.flags & Flag.Unsure) refresh(dep);
  if (link.version === dep.version) return;
  if (counts) {
    if (watcher.deliveredIn === ctx.turn && !admitFeedback(dep)) return;
    watcher.deliveredIn = ctx.turn;
  }
  link.version = dep.version;
  watcher.deliver(dep.flags & Flag.Failed ? Kind.Error : Kind.Next, dep.current);
}

/** Serves in a bundle without the stream half, where no join can ask for it. See `SignalTap`. */
class Watcher implements Watching, Job {
  flags = 0;
  deps: Link | null = null;
  lastDep: Link | null = null;
  runId = ++ctx.runs;
  deliveredIn = -1;

  constructor(private readonly subscriber: Observer<never>) {}

  notify(): void {
    queueJob(this);
  }

  perform(): void {
    this.catchUp();
  }

  catchUp(): void {
    if (this.deps !== null) emit(this, true);
  }

  deliver(kind: Kind, value: unknown): void {
    notify(this.subscriber, kind, value);
  }

  unsubscribe(): void {
    retire(this);
  }
}
