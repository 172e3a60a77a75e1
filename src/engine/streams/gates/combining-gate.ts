import type { Subscriber } from 'rxjs';
import { Trait, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { Feed, IDLE } from '../../core/feed';
import { Cone, hasHabits, type Habit } from '../../core/habits';
import { Kind } from '../../core/notification';
import { Demand, Mode, nothing } from '../demand';
import { Gate } from '../gate';
import { Occasion } from '../occasion';
import type { Handler, Port } from '../port';
import {
  gapsOf,
  includes,
  isAhead,
  isSameInstant,
  joinAll,
  joinGaps,
  Trail,
  withGaps,
  withTraits,
} from '../versions';
import { isHidden } from '../view';
import { awaitWriter, isBlockedEcho, isNobodyToCome, toCome } from '../waiting';
import { Cut } from './cut';

/** A handler whose `next` stores a value and then emits. `store` does the first half alone. */
export interface Combiner extends Handler<unknown> {
  store(value: unknown, rank: number): void;
}

/** Passes on all inputs that are in step as one emission: `combineLatest`. */
export class CombiningGate extends Gate {
  override readonly keepsLatest = true;
  private readonly trail = new Trail();
  /** Somebody needs what its subscriber writes, so it waits for no writer. */
  private hurried = false;

  constructor(
    out: Subscriber<never>,
    private readonly combiner: Combiner,
  ) {
    super(out, 'combineLatest');
  }

  /** The rank of the input whose value it is passing on. */
  get speaker(): number {
    return this.feed.inputs.passing!.rank;
  }

  override isClear(port: Port, cause: Cause): boolean {
    return (
      !this.inputs.mayGet(port, Infinity) &&
      !(cause.traits & Trait.Replaced) &&
      (this.isLevelWith(cause) || port.intake.settle()) &&
      (!this.mayHaveWriter() ||
        port.subscribing ||
        isNobodyToCome(this.inputs) ||
        this.habitsToCome([port]) === null)
    );
  }

  protected override mayOvertake(): boolean {
    return false;
  }

  override isPrivate(): boolean {
    return false;
  }

  /** Whether it has taken in nothing in this turn that a value with `cause` may lack. */
  private isLevelWith(cause: Cause): boolean {
    const trail = this.trail.get();
    return isSameInstant(trail, cause) || includes(cause, trail);
  }

  protected override release(port: Port, occasion: Occasion): Feed | null {
    const { kind, cause } = port.first!;
    const isReplay = occasion === Occasion.Replay;
    if (!isReplay && this.feed.mustWait(kind, cause)) return this.feed;
    if (kind !== Kind.Next) {
      const { value } = this.inputs.shift(port);
      port.pass(kind, value, cause);
      return null;
    }
    // Whoever is subscribing counts on an answer.
    const isPatient = occasion <= Occasion.Due && this.inputs.newest!.connectingAt === IDLE;
    const writer = isPatient ? this.awaitedWriter() : null;
    if (writer !== null) return writer;
    const isEarly = isPatient && occasion === Occasion.Arrival;
    if (isEarly && this.expectsReplacement()) return this.feed;
    const { arrivals } = this.inputs;
    const demand = this.pullOthers(port, cause);
    // It may have taken in the cause of a write by hand, whose writer has more to write.
    const isCaused = isPatient && ctx.level !== 0 && this.inputs.arrivals !== arrivals;
    const running = isCaused && this.holdsCause() ? this.awaitedWriter() : null;
    if (running !== null) return running;
    let blocker = demand?.blocker ?? null;
    if (blocker === null && !demand?.refused && this.isPlain(cause)) return this.emitAll(cause);
    // An echo waits only for what is due.
    if (isBlockedEcho(this.feed, cause, blocker)) blocker = null;
    for (;;) {
      if (blocker !== null && port.mayWaitFor(blocker, isReplay)) return blocker;
      this.inputs.holding.forEach(this.dropReplaced, this);
      if (isEarly && this.expectsReplacement()) return this.feed;
      const ports = this.inputs.holding.filter(({ first }) => first!.kind === Kind.Next);
      if (ports.length === 0) return null;
      const { arrivals } = this.inputs;
      const cut = Cut.next(ports, this.trail.get());
      blocker = this.pullDue(cut);
      // Nor for what was due when the subscriber got the value that it is answering.
      if (isBlockedEcho(this.feed, cause, blocker)) blocker = this.pullDue(cut, cut.news);
      if (this.inputs.arrivals !== arrivals || ports.some(({ first }) => first === null)) continue;
      if (blocker !== null && port.mayWaitFor(blocker, isReplay)) return blocker;
      return (occasion === Occasion.Arrival && this.unfinishedFeed(port)) || this.emit(cut);
    }
  }

  /** Takes in what the other inputs have on its way, but for later events of the same fan-outs. */
  private pullOthers(port: Port, cause: Cause): Demand | null {
    const { inputs } = this;
    if (!inputs.hasMarked(port, Infinity) || this.feed.isLastCall(cause)) return null;
    const wants = (theirs: Cause): boolean =>
      theirs === cause || !(isAhead(theirs, cause) || isHidden(theirs, cause));
    const demand = new Demand(Mode.TakeIn, cause, wants);
    inputs.pullOthers(port, demand);
    return demand;
  }

  /** Fetches the values without which `cut` would be a glitch. */
  private pullDue(cut: Cut, shown?: Cause): Feed | null {
    let blocker: Feed | null = null;
    this.inputs.eachMarked(Infinity, (port) => {
      const lack = cut.lackOf(port, shown);
      if (lack === null) return;
      const demand = new Demand(Mode.Peek, cut.news, nothing, lack);
      this.inputs.pull(port, demand);
      blocker ??= demand.blocker;
    });
    return blocker;
  }

  /** The usual case: each input that has news has one value, and none can have a due one to come. */
  private isPlain(cause: Cause): boolean {
    const { holding } = this.inputs;
    for (let i = 0; i < holding.length; i++) {
      const { kind, cause: theirs, next } = holding[i].first!;
      if (next !== null || kind !== Kind.Next || theirs.traits & Trait.Replaced) return false;
      if (!isSameInstant(theirs, cause)) return false;
    }
    if (holding.length === 0) return false;
    return this.isLevelWith(cause) || !this.inputs.mayGet(null, Infinity);
  }

  private emitAll(cause: Cause): null {
    const { inputs, combiner } = this;
    const { holding } = inputs;
    let causes: Cause[] | null = null;
    let speaker = holding[0];
    let { value } = speaker.first!;
    while (holding.length !== 0) {
      const port = holding[holding.length - 1];
      const entry = inputs.shift(port);
      combiner.store(entry.value, port.rank);
      port.compared = true;
      if (entry.cause !== cause) (causes ??= [cause]).push(entry.cause);
      if (port.rank >= speaker.rank) continue;
      speaker = port;
      value = entry.value;
    }
    speaker.pass(Kind.Next, value, causes === null ? cause : joinAll(causes));
    return null;
  }

  private emit(cut: Cut): Feed | null {
    const { inputs, combiner } = this;
    const { taken, news } = cut;
    const failed = inputs.holding.find((port) => cut.failureOf(port) !== null);
    const failure = failed && cut.failureOf(failed);
    if (failure?.isErrorBefore(news) && !failure.isDue()) return failure.place!.feed;
    let gaps: Cause['gaps'] = null;
    for (const [port, entries] of taken) {
      while (inputs.shift(port) !== entries.at(-1));
      for (const { cause } of entries.slice(0, -1)) gaps = joinGaps(gaps, gapsOf(cause));
      combiner.store(entries.at(-1)!.value, port.rank);
      port.compared = true;
    }
    if (failed !== undefined) return this.release(failed, Occasion.Needed);
    const speaker = [...taken.keys()].reduce((a, b) => (b.rank < a.rank ? b : a));
    speaker.pass(Kind.Next, taken.get(speaker)!.at(-1)!.value, withGaps(news, gaps));
    return null;
  }

  override prepare(port: Port, _kind: Kind, cause: Cause): Cause {
    port.compared = true;
    return this.trail.extend(withTraits(cause, cause.traits & ~(Trait.Merged | Trait.Overtaking)));
  }

  /** If another input has several values, they need this one's last, which may be yet to come. */
  private unfinishedFeed(port: Port): Feed | null {
    const feed = ctx.route;
    const hasSeveral = ({ first }: Port): boolean =>
      first !== port.first &&
      first!.next?.kind === Kind.Next &&
      first!.next.cause.tie === first!.cause.tie;
    const isOwn = feed instanceof Feed && feed.sink === port.intake;
    return isOwn && this.inputs.holding.some(hasSeveral) ? feed : null;
  }

  /** Of a `BehaviorSubject`'s values in a batch it combines only the last, unless it is pulled. */
  private expectsReplacement(): boolean {
    const awaits = (port: Port): boolean => (port.last!.cause.traits & Trait.Replaced) !== 0;
    return ctx.repeats !== 0 && ctx.place === null && this.inputs.holding.some(awaits);
  }

  private dropReplaced(port: Port): void {
    for (let { first } = port; first!.cause.traits & Trait.Replaced; first = port.first) {
      const { next, cause } = first!;
      if (next?.kind !== Kind.Next || !isAhead(next.cause, cause) || isHidden(next.cause, cause))
        return;
      next.cause = withGaps(next.cause, gapsOf(cause));
      this.inputs.shift(port);
    }
  }

  private mayHaveWriter(): boolean {
    return this.inputs.exposed && hasHabits();
  }

  /** A subscriber that is yet to write to one of the inputs that have no news so far. */
  private awaitedWriter(): Feed | null {
    const { holding } = this.inputs;
    if (!this.mayHaveWriter() || this.hurried || !ctx.inTurn || ctx.place !== null) return null;
    if (holding.some(({ first }) => first!.next?.kind === Kind.Next)) return null;
    const habits = this.habitsToCome(holding);
    return habits && awaitWriter(this.feed, this.hurry.bind(this), habits, this.holdsCause());
  }

  /** Those of writing to its inputs other than `heard`, if one of them may yet be followed. */
  private habitsToCome(heard: Port[]): Habit[] | null {
    const cone = new Cone();
    for (const port of heard) port.intake.collect(cone);
    const { length } = cone.fill().habits;
    return toCome(cone.add(this.feed).fill().habits, length, this.feed, this.holdsCause());
  }

  private holdsCause(): boolean {
    return this.inputs.holding.some(({ first }) => first!.cause.tie < ctx.cause.tie);
  }

  /** Emits without waiting any longer. */
  private hurry(): void {
    this.hurried = true;
    try {
      this.perform();
    } finally {
      this.hurried = false;
    }
  }
}
