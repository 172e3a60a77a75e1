import { ALL_INSTANTS, FIRST_WRITE, Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import { IDLE, type Feed } from '../core/feed';
import { Cone } from '../core/habits';
import { Flag, type FedSource, type Source } from '../core/nodes';
import { Kind } from '../core/notification';
import { queueJob } from '../core/turn';
import type { View } from '../core/view';
import type { Watcher, WatcherTap } from '../signals/watcher';
import { Demand, Mode } from '../streams/demand';
import { Delivery, obey, type Verdict } from '../streams/guard';
import { stuck } from '../streams/nested';
import { causeOfReplay, viewForNewcomer } from '../streams/newcomer';
import { copyOf, widened, isOfValues, join, PRESENT, sees, Trail } from '../streams/steps';
import { StreamFeed } from '../streams/stream-feed';
import { reopenHalfRead } from '../streams/tap';
import { hasMarkedInlets, reading, StreamInlet } from './inlet';
import { Bookmark, hasHistory, show, showable } from './past';

/** A signal's value or error, and the cause of the recorded changes that have led to it. */
interface Reading {
  readonly kind: Kind;
  readonly value: unknown;
  readonly changes: Cause | null;
}

/** The stream side of a subscription to a signal: joins can pull it, and guards go before it. */
export class SignalTap extends StreamFeed implements WatcherTap {
  /** Counts the times that it has been pulled. */
  private pulls = 0;
  private bookmark: Bookmark | null = null;
  private isReading = false;
  private readonly trail = new Trail();

  constructor(readonly watcher: Watcher) {
    super(watcher.subscriber!);
  }

  replay(): void {
    reopenHalfRead();
    const read = this.read(viewForNewcomer(this.end));
    if (read === null) return;
    const replayed = copyOf(read.changes ?? FIRST_WRITE, { taken: ALL_INSTANTS });
    const cause = causeOfReplay(this, this.trail.extend(replayed));
    this.emit(read, copyOf(cause, { traits: cause.traits | Trait.Signal }));
    this.wake();
  }

  perform(): void {
    this.watcher.perform();
  }

  /** Its place in the turn has come. */
  serve(): void {
    this.served = this.pulls;
    this.wake();
    const verdict = this.update(PRESENT, this.news(), Delivery.Event);
    if (typeof verdict === 'object') verdict.afterwards(this);
    this.wake();
  }

  pull(demand: Demand): void {
    if (this.blocks(demand)) return;
    reopenHalfRead();
    const { watcher } = this;
    // A read of its source has led here, so the value has to wait for its job.
    if (this.isReading || (watcher.deps?.dep.flags ?? 0) & Flag.Running) {
      if (stuck.length === 0) return;
      demand.block(this);
      return queueJob(this);
    }
    if (watcher.isPending()) {
      const news = this.news();
      // It is told only of the first change. Others, earlier or later, may have come since.
      const until = Math.min(ctx.latest, demand.view.horizon);
      const unknown = copyOf(news, { since: Math.min(news.since, until), until, steps: null });
      const isWanted = demand.admits(news) || (hasHistory() && demand.admits(unknown));
      if (isWanted) this.readAhead(demand, news);
    }
    if (!watcher.isPending() && !this.isTravelling()) this.marked = false;
  }

  private readAhead(demand: Demand, news: Cause): void {
    const isOwn = demand.mode === Mode.Peek && this.busyAt === ctx.level;
    if (demand.mode === Mode.Look || isOwn || this.mustWait(Kind.Next, news))
      return demand.block(this);
    const { place, view } = ctx;
    ctx.place = { feed: this, index: ++this.pulls };
    ctx.view = demand.view;
    try {
      const asked = copyOf(demand.cause, { traits: Trait.Signal, taken: ALL_INSTANTS });
      asked.until = Math.min(ctx.latest, demand.view.horizon);
      const verdict = this.update(demand.view, asked, Delivery.Event);
      if (typeof verdict === 'object') demand.block(verdict);
    } finally {
      ctx.place = place;
      ctx.view = view;
      queueJob(this);
    }
  }

  /** The cause of the next value, as far as that is known before it is read. */
  private news(): Cause {
    return asSignal(this.watcher.cause);
  }

  private update(view: View, asked: Cause, delivery: Delivery): Verdict {
    if (!this.watcher.isPending()) return true;
    const guard = this.sink?.guard;
    const verdict = guard ? obey(guard, asked, delivery) : true;
    if (verdict !== true || !this.watcher.isPending()) return verdict;
    const blocker = this.blockerAbove(view);
    if (blocker !== null) return blocker;
    const told = this.watcher.cause;
    const news = told.traits & Trait.Shown || !sees(view, told) ? null : this.news();
    const read = this.read(view);
    // A derivation that has run again for the same values may give an object that only looks new.
    const cause = read?.changes ? asSignal(news ? join(news, read.changes) : read.changes) : news;
    if (read !== null && cause !== null) this.emit(read, this.trail.extend(cause));
    else if (this.watcher.hasEnded()) this.deliver(Kind.Complete, null, this.news());
    return true;
  }

  /** A held stream whose value is still between operators would be read stale. */
  private blockerAbove(view: View): Feed | null {
    if (stuck.length === 0) return null;
    const demand = new Demand(Mode.Take, ctx.cause, view);
    this.isReading = true;
    try {
      pullInlets(this.sources(), demand);
    } finally {
      this.isReading = false;
    }
    return demand.blocker;
  }

  /** The signal as `view` sees it, if that is new to this tap. */
  private read(view: View): Reading | null {
    this.isReading = true;
    try {
      return this.readAsOf(view);
    } finally {
      this.isReading = false;
      reopenHalfRead();
    }
  }

  private readAsOf(view: View): Reading | null {
    if (view !== PRESENT) view = this.prepare(view);
    const outer = reading.view;
    reading.view = view;
    const shown = show(view);
    try {
      const source = this.watcher.poll();
      const changes = hasHistory() ? this.advance(view) : null;
      if (source === null) return null;
      return {
        kind: source.flags & Flag.Failed ? Kind.Error : Kind.Next,
        value: source.current,
        changes,
      };
    } finally {
      show(shown);
      reading.view = outer;
    }
  }

  /** Brings its held streams up to `view`, and widens that to what they then hold. */
  private prepare(view: View): View {
    const trail = this.trail.get();
    // It never goes back behind what it has delivered.
    if (trail !== null) view = widened(view, trail);
    const sources = this.sources();
    // What a derivation reads is unknown until it has run.
    if (sources.some(({ version }) => version === 0) && hasMarkedInlets() && isOfValues(view)) {
      return PRESENT;
    }
    for (let before = null; before === null || !isSameView(view, before);) {
      pullInlets(sources, new Demand(Mode.Take, ctx.cause, (before = view)));
      view = showable(view, sources);
    }
    return view;
  }

  private sources(): Source[] {
    const met = new Set<Source>();
    return this.watcher.sources((source) => met.size !== met.add(source).size);
  }

  private advance(view: View): Cause | null {
    if (this.bookmark?.turn !== ctx.turn) this.bookmark = new Bookmark();
    return this.bookmark.advance(this.sources(), view);
  }

  private emit({ kind, value }: Reading, cause: Cause): void {
    ctx.open++;
    try {
      this.deliver(kind, value, cause);
    } finally {
      ctx.open--;
    }
    if (this.watcher.hasEnded()) this.deliver(Kind.Complete, null, cause);
  }

  isPending(): boolean {
    return this.watcher.isPending() || this.isTravelling();
  }

  collect(cone: Cone): void {
    this.watcher.collect(cone);
  }

  override unsubscribe(): void {
    super.unsubscribe();
    if (this.waiters !== null || this.busyAt !== IDLE) queueJob(this);
  }
}

function pullInlets(sources: Source[], demand: Demand): void {
  for (const { inlet } of sources as FedSource[]) {
    if (inlet instanceof StreamInlet) inlet.pull(demand);
  }
}

function asSignal(cause: Cause): Cause {
  return copyOf(cause, { traits: (cause.traits & Trait.Batched) | Trait.Strict | Trait.Signal });
}

function isSameView(a: View, b: View): boolean {
  if (a.horizon !== b.horizon || a.steps?.size !== b.steps?.size) return false;
  return [...(a.steps ?? [])].every(([fanOut, { to }]) => b.steps?.get(fanOut)?.to === to);
}
