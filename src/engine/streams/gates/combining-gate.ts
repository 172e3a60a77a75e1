import type { Observable, Subscriber } from 'rxjs';
import { Trait, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { Feed } from '../../core/feed';
import { Cone, hasHabits } from '../../core/habits';
import { Kind } from '../../core/notification';
import type { View } from '../../core/view';
import { Demand, Mode } from '../demand';
import { Occasion } from '../gate';
import type { Entry, Handler, Port } from '../port';
import {
  holding,
  isAhead,
  isReplaced,
  isToCome,
  join,
  joinSteps,
  ofEvents,
  reaches,
  widened,
  PRESENT,
  sees,
  Trail,
} from '../steps';
import { awaitWriter } from '../waiting';
import { SteppingGate } from './stepping-gate';

/** A handler whose `next` stores a value and then emits. `store` does the first half alone. */
export interface Combiner extends Handler<unknown> {
  store(value: unknown, rank: number): void;
}

/** Passes on all inputs that are in step as one emission: `combineLatest`. */
export class CombiningGate extends SteppingGate {
  private readonly trail = new Trail();
  /** Somebody needs what its subscriber writes, so it waits for no writer. */
  private hurried = false;

  constructor(
    out: Subscriber<never>,
    private readonly combiner: Combiner,
  ) {
    super(out, 'combineLatest');
  }

  /** Each input is subscribed in step with what those before it have replayed. */
  subscribeTo(sources: Observable<unknown>[]): void {
    const { cause } = ctx;
    try {
      for (let rank = 0; rank < sources.length; rank++) {
        this.input(rank, this.combiner).subscribeTo(sources[rank]);
        const replayed = cause.steps === null && ctx.view === null ? null : this.trail.get();
        if (replayed !== null) ctx.cause = holding(cause, replayed);
      }
    } finally {
      ctx.cause = cause;
    }
  }

  override rivalsOf(): number {
    return Infinity;
  }

  protected override isClear(port: Port, cause: Cause): boolean {
    const isLatest = cause.steps === null && !this.isOvertaken(cause);
    return isLatest && super.isClear(port, cause) && (!hasHabits() || port.subscribing);
  }

  protected override release(port: Port, occasion: Occasion): Feed | null {
    const { kind, cause } = port.first!;
    const canWait = occasion !== Occasion.Replay;
    if (canWait && this.mustWait(kind, cause)) return this;
    if (kind !== Kind.Next) {
      const { value } = this.inputs.shift(port);
      this.pass(port, kind, value, cause);
      return null;
    }
    const writer = occasion <= Occasion.Due ? this.awaitedWriter() : null;
    if (writer !== null) return writer;
    if (this.isPlain() && this.pullAll(port, cause, PRESENT, occasion) === null) {
      if (this.isPlain() && !this.inputs.hasMarked(port, Infinity)) return this.emitAll();
    }
    let view: View;
    for (;;) {
      if (occasion === Occasion.Arrival && this.expectsReplacement()) return this;
      const { arrivals } = this.inputs;
      let blocker = port.first && this.peek(port);
      view = this.nextView(cause);
      blocker ??= this.pullAll(port, cause, view, occasion);
      if (blocker !== null && canWait) return blocker;
      if (this.inputs.arrivals === arrivals) break;
    }
    const feed = ctx.route;
    // If another input has several values, they need this one's last, which may be yet to come.
    if (occasion === Occasion.Arrival && feed instanceof Feed && feed.sink === port.intake) {
      if (this.hasSeveral(port)) return feed;
    }
    this.emit(view);
    return null;
  }

  /** The usual case: each input that has news has one value, and nothing has been written since. */
  private isPlain(): boolean {
    const { holding } = this.inputs;
    if (holding.length === 0 || (ctx.view !== null && ctx.view !== PRESENT)) return false;
    for (let i = 0; i < holding.length; i++) {
      const { kind, cause, next } = holding[i].first!;
      if (next !== null || kind !== Kind.Next || cause.steps !== null) return false;
      if (this.isOvertaken(cause) || cause.traits & Trait.Lagging) return false;
    }
    return true;
  }

  private emitAll(): null {
    const { inputs, combiner } = this;
    const { holding } = inputs;
    let speaker = holding[0];
    let { value, cause } = speaker.first!;
    while (holding.length !== 0) {
      const port = holding[holding.length - 1];
      const entry = inputs.shift(port);
      combiner.store(entry.value, port.rank);
      cause = join(cause, entry.cause);
      if (port.rank < speaker.rank) [speaker, value] = [port, entry.value];
    }
    this.pass(speaker, Kind.Next, value, cause);
    return null;
  }

  /** A subscriber that is yet to write to one of the inputs that have no news so far. */
  private awaitedWriter(): Feed | null {
    const { holding } = this.inputs;
    if (!hasHabits() || this.hurried || !ctx.inTurn || ctx.place !== null) return null;
    if (holding.some(({ first }) => first!.next?.kind === Kind.Next)) return null;
    const cone = new Cone();
    for (const port of holding) port.intake.collect(cone);
    const heard = cone.fill().habits.length;
    return awaitWriter(this, cone.add(this).fill().habits.slice(heard));
  }

  /** Emits without waiting any longer. */
  hurry(): void {
    this.hurried = true;
    try {
      this.perform();
    } finally {
      this.hurried = false;
    }
  }

  /** Of a `BehaviorSubject`'s values in a batch it combines only the last, unless it is pulled. */
  private expectsReplacement(): boolean {
    const awaits = (port: Port): boolean => (port.last!.cause.traits & Trait.Replaced) !== 0;
    return ctx.repeats !== 0 && ctx.place === null && this.inputs.holding.some(awaits);
  }

  private hasSeveral(port: Port): boolean {
    return this.inputs.holding.some(
      ({ first }) =>
        first !== port.first &&
        first!.next?.kind === Kind.Next &&
        first!.next.cause.until === first!.cause.until,
    );
  }

  /** What the next emission takes in: the earliest of what is held, and all that goes with it. */
  private nextView(cause: Cause): View {
    const { holding } = this.inputs;
    const limit = ctx.view === null ? PRESENT : widened(widened(ctx.view, cause), this.trail.get());
    let view = limit;
    for (const port of holding) {
      this.dropReplaced(port, limit);
      const steps = this.isBehind(port.first!.cause) ? null : this.limitsOf(port);
      view = this.before(port, view);
      if (steps === null) continue;
      const horizon = Math.min(
        view.horizon,
        isReplaced(steps) ? port.first!.cause.until : Infinity,
      );
      view = { horizon, steps: joinSteps(view.steps, steps, Math.min) };
    }
    if (!holding.some(({ first }) => sees(view, first!.cause))) view = widened(view, cause);
    // A value that stands for several instants or steps leaves no way to show those between.
    for (let before = null; before !== view;) {
      before = view;
      for (const port of holding) {
        for (let entry = port.first; entry !== null; entry = entry.next) {
          if (sees(view, entry.cause)) view = widened(view, entry.cause);
          else if (!(entry.cause.traits & Trait.Lagging)) break;
        }
      }
    }
    return view;
  }

  private dropReplaced(port: Port, limit: View): void {
    for (let { first } = port; first!.cause.traits & Trait.Replaced; first = port.first) {
      const { next, cause } = first!;
      if (next?.kind !== Kind.Next || next.cause.order <= cause.order) return;
      if (!sees(limit, next.cause)) return;
      const { traits } = next.cause;
      next.cause = join(cause, next.cause);
      next.cause.traits = traits;
      this.inputs.shift(port);
    }
  }

  private pullAll(port: Port, cause: Cause, view: View, occasion: Occasion): Feed | null {
    const { inputs } = this;
    const isPresent =
      !view.steps &&
      inputs.holding.every(({ last }) => !last!.cause.steps) &&
      view.horizon === Infinity &&
      !(cause.traits & Trait.Lagging);
    const isAlone = inputs.holding.length === 1 && !this.isBehind(cause);
    const skipped = isPresent || isAlone ? port : null;
    if (!inputs.hasMarked(skipped, Infinity)) return null;
    // The first events of a batch belong together. A subject's second event waits for its place.
    const wants = (theirs: Cause): boolean =>
      !(theirs.traits & Trait.Repeat) ||
      (theirs.until < cause.until && ofEvents(theirs.steps) === null) ||
      occasion === Occasion.Replay ||
      !(theirs.tie === cause.tie ? theirs.order > cause.order : isToCome(theirs)) ||
      this.hasReached(theirs);
    const demand = new Demand(Mode.TakeIn, cause, view, wants);
    inputs.eachMarked(Infinity, (rival) => rival !== skipped && inputs.pull(rival, demand));
    return demand.blocker;
  }

  /** Whether it has emitted, or holds, a value that has taken in one of the steps of `cause`. */
  private hasReached({ steps }: Cause): boolean {
    const covers = (taken: Cause | null): boolean =>
      [...steps!].some(([fanOut, { from }]) => from <= (taken?.steps?.get(fanOut)?.to ?? -1));
    const holds = ({ first, last }: Port): boolean => covers(first!.cause) || covers(last!.cause);
    return covers(this.trail.get()) || this.inputs.holding.some(holds);
  }

  /** Whether it has emitted a later event of some fan-out than `cause` follows from. */
  private isBehind(cause: Cause): boolean {
    return cause.steps !== null && reaches(this.trail.get()?.steps ?? null, cause.steps);
  }

  /** Combines each value that `view` sees with the other inputs' last, and then passes on ends. */
  private emit(view: View): void {
    const { inputs, combiner } = this;
    const parts = inputs.holding.filter((port) => sees(view, port.first!.cause));
    parts.sort((a, b) => a.rank - b.rank);
    let cause: Cause | null = null;
    let several: Port | null = null;
    let speaker: Port | null = null;
    let broken = false;
    const lasts = new Map<Port, Entry>();
    for (const port of parts) {
      let last: Entry | null = null;
      let entry = port.first;
      for (; entry?.kind === Kind.Next && sees(view, entry.cause); entry = entry.next) last = entry;
      if (last === null) {
        // An input that failed has no settled value to combine with.
        broken ||= entry!.kind === Kind.Error;
        continue;
      }
      lasts.set(port, last);
      for (entry = port.first; entry !== last.next; entry = entry!.next) {
        cause = cause === null ? entry!.cause : join(cause, entry!.cause);
      }
    }
    for (const [port, last] of lasts) {
      while (port.first !== last && isOutdated(port.first!.cause, last.cause)) {
        if (lasts.size === 1 && !this.isBehind(port.first!.cause)) break;
        inputs.shift(port);
      }
      if (port.first !== last) several ??= port;
      speaker ??= port;
    }
    if (speaker === null || broken) {
      for (const [port, last] of lasts) while (inputs.shift(port) !== last);
      for (const port of parts)
        if (port.first && !lasts.has(port)) this.release(port, Occasion.Needed);
      return;
    }
    for (const [port, last] of lasts) combiner.store(last.value, port.rank);
    if (several === null) for (const port of lasts.keys()) inputs.shift(port);
    const { value } = several === null ? lasts.get(speaker)! : inputs.shift(several);
    this.pass(several ?? speaker, Kind.Next, value, cause!);
  }

  protected override pass(port: Port, kind: Kind, value: unknown, cause: Cause): void {
    super.pass(port, kind, value, this.trail.extend(cause));
  }
}

function isOutdated(earlier: Cause, later: Cause): boolean {
  if (earlier.traits & ~later.traits & Trait.Lagging) return true;
  return (
    earlier.since < later.since ||
    earlier.until < later.until ||
    isAhead(later.steps, earlier.steps)
  );
}
