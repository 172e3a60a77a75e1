/**
 * The fan-in behind every join. When a value arrives that nothing else in the turn competes with,
 * the gate passes it on at once, as RxJS would. Otherwise it holds the value, pulls the competing
 * inputs ahead, and releases what it then holds in the order of the tie.
 *
 * This class releases by rank. `WriteOrderGate` and `CombiningGate` have other rules.
 */
import type { Subscriber } from 'rxjs';
import { Branch } from './branch';
import { atStep, FIRST_WRITE, isAfter, newCause, type Cause } from './cause';
import { ctx } from './context';
import { isInStep } from './demand';
import { Feed, marks, pull, type Demand, type Host } from './feed';
import { Port, type Handler } from './port';
import { sinkOf } from './rxjs-internals';
import { Kind } from './notification';
import { schedule } from './staging';
import type { Job } from './turn';

/** So few ports are quicker to look at again than to prune. */
export const FEW = 4;

export class Gate implements Host, Demand, Job {
  readonly feed: Feed;
  /** The ports that hold entries. */
  protected readonly holding: Port[] = [];
  /** While it pulls, all that arrives is held. */
  protected collecting = false;
  /** It holds an entry whose rivals have not all been heard, so it must pull before it releases. */
  protected unsettled = false;
  /**
   * Whether it joins a subscriber's successive writes into one emission. Any other join takes them
   * one by one: as a tie, "emit, then close" would lose its value. And whoever asks for this join's
   * output in between gets it at once.
   */
  protected combines = false;
  pullId = 0;
  /** The cause on whose behalf it pulls. */
  protected pullingFor: Cause = FIRST_WRITE;
  /** It holds values from stock fan-outs, and their batch is still open. */
  private staged = false;
  private scheduled = false;
  /** Counts rounds of such values: one ends when an input speaks a second time. */
  private stockRound = 0;
  private branch: Branch | null = null;

  /** @param operator The name of the join, for diagnostics. */
  constructor(
    protected readonly out: Subscriber<never>,
    readonly operator: string,
  ) {
    this.feed = new Feed(this, sinkOf(out));
  }

  /** Says that its output also goes to `target`, in place of any earlier branch. */
  branchTo(target: Feed): void {
    this.branch = new Branch(this.feed, target);
    this.feed.spreads = true;
    marks.shape++;
    if (this.feed.marked) this.spread();
  }

  branches(): Feed[] {
    return [this.branch!.feed];
  }

  spread(): void {
    this.branch!.feed.mark();
  }

  /** One of its inputs has been unsubscribed. */
  inputEnded(): void {
    if (this.out.closed) this.feed.unsubscribe();
  }

  /** Makes an input, which ends when `parent` does. */
  input<T>(rank: number, handler: Handler<T>, parent: Subscriber<never> = this.out): Port {
    return new Port(this, rank, handler, parent);
  }

  /** Whether what `rival` may yet deliver goes before what `port` has delivered. */
  protected precedes(rival: Port, port: Port): boolean {
    return rival.rank < port.rank;
  }

  /** Negative if the first entry of `a` is released before the first entry of `b`. */
  protected compare(a: Port, b: Port): number {
    return a.rank - b.rank;
  }

  admits(cause: Cause): boolean {
    return isInStep(cause, this.pullingFor);
  }

  receive(port: Port, kind: Kind, value: unknown): void {
    if (this.feed.marked || this.collecting || ctx.batching || this.holding.length !== 0) {
      this.receiveInTie(port, kind, value);
    } else {
      this.pass(port, kind, value);
    }
  }

  protected receiveInTie(port: Port, kind: Kind, value: unknown): void {
    // What a source emits while it is subscribed is settled, and must arrive during `subscribe`.
    if (port.subscribing && port.first === null && !this.collecting) {
      if (!this.feed.busy) this.catchUpWith(port);
      return this.pass(port, kind, value);
    }
    if (ctx.batching) return this.holdForBatch(port, kind, value);
    if (this.holding.length === 0 && !this.collecting) return this.receiveFirst(port, kind, value);
    this.hold(port, kind, value, ctx.cause);
    // A gate that is pulling or releasing will come to this entry by itself.
    if (this.collecting) return;
    if (this.feed.busy) this.unsettled = true;
    else this.flush(port);
  }

  /** Often no rival turns out to have a value, so this one is held only once that is known. */
  private receiveFirst(port: Port, kind: Kind, value: unknown): void {
    const blocker = this.isContested(port) ? this.pullRivals(port, port) : null;
    if (blocker === null && this.holding.length === 0) return this.pass(port, kind, value);
    const later = port.first;
    if (later === null) {
      this.hold(port, kind, value, ctx.cause);
    } else {
      // The pull has come round to this very port, with values that follow this one.
      port.first = { kind, value, cause: ctx.cause, lead: ctx.lead, next: later };
    }
    this.releaseUnless(blocker, port);
  }

  /** A replay includes the whole turn, so the inputs subscribed before it must not lag behind. */
  private catchUpWith(port: Port): void {
    if (this.staged || !this.isContested(port)) return;
    this.pullRivals(port, port);
    this.release(null);
  }

  /** The port at `index` in the feed's `due`, unless it has been settled or closed since. */
  protected dueAt(index: number): Port | null {
    const feed = this.feed.due![index];
    return feed.marked ? (feed.host as Port) : null;
  }

  protected isContested(port: Port): boolean {
    return this.hasRival(port);
  }

  protected hasRival(port: Port): boolean {
    for (let i = 0; i < this.feed.dueCount; i++) {
      const rival = this.dueAt(i);
      if (rival !== null && rival !== port && this.precedes(rival, port)) return true;
    }
    return false;
  }

  protected hold(port: Port, kind: Kind, value: unknown, cause: Cause): void {
    const entry = port.newEntry(kind, value, cause);
    if (port.last === null) {
      port.first = entry;
      this.holding.push(port);
    } else {
      port.last.next = entry;
    }
    port.last = entry;
  }

  /** Our own fan-outs wait for the end of a batch, so this comes from a stock one. */
  private holdForBatch(port: Port, kind: Kind, value: unknown): void {
    if (port.last?.cause.steps?.get(this) === this.stockRound) this.stockRound++;
    this.hold(port, kind, value, atStep(newCause(), this, this.stockRound));
    this.staged = true;
    this.postpone();
  }

  /** Leaves what it holds until the deliveries that are queued now have been made. */
  protected postpone(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    schedule({
      publish: () => {
        this.staged = false;
        this.feed.mark();
      },
      perform: () => {
        this.scheduled = false;
        this.perform();
      },
    });
  }

  perform(): void {
    if (this.holding.length === 0 || this.staged) return;
    if (this.feed.busy) return this.feed.afterwards(this);
    this.feed.obeyGuards();
    if (this.holding.length !== 0) this.flush(null);
  }

  /** Pulls the rivals of all that it holds, then releases. `arrived` is in mid-delivery. */
  protected flush(arrived: Port | null): void {
    const blocker = arrived === null ? this.pullForHeld() : this.pullRivals(arrived, arrived);
    this.releaseUnless(blocker, arrived);
  }

  private releaseUnless(blocker: Feed | null, arrived: Port | null): void {
    // No wait for the delivery that brought this value.
    if (blocker !== null && (arrived === null || blocker !== ctx.feed)) {
      this.waitFor(blocker);
    } else {
      this.release(arrived);
    }
    this.feed.wakeWaiters();
  }

  protected waitFor(blocker: Feed): void {
    this.unsettled = true;
    this.feed.mark();
    if (blocker.waiters?.at(-1) !== this) blocker.afterwards(this);
  }

  /** The last in line has the most rivals. The pull is made under its cause, as on its arrival. */
  private pullForHeld(): Feed | null {
    const port = this.holding.reduce((a, b) => (this.compare(a, b) < 0 ? b : a));
    const { cause } = ctx;
    ctx.cause = port.last!.cause;
    try {
      return this.pullRivals(port, null);
    } finally {
      ctx.cause = cause;
    }
  }

  /** Returns a delivery further up the call stack that may yet bring a rival value. */
  private pullRivals(port: Port, skipped: Port | null): Feed | null {
    const { asker, reentrant, patient, blocker: outerBlocker } = pull;
    const { busy } = this.feed;
    pull.asker = this.feed;
    pull.reentrant = busy;
    pull.patient = this.combines && (skipped !== null || patient);
    pull.blocker = null;
    this.unsettled = false;
    this.pullId = ++pull.count;
    this.pullingFor = port.last?.cause ?? ctx.cause;
    this.feed.busy = this.collecting = true;
    this.feed.pulls++;
    try {
      for (let i = 0; i < this.feed.dueCount; i++) {
        const rival = this.dueAt(i);
        if (rival !== null && rival !== skipped && this.precedes(rival, port))
          this.pullPort(rival, port);
      }
      const blocker = pull.blocker as Feed | null;
      return blocker?.busy ? blocker : null;
    } finally {
      if (--this.feed.pulls === 0 && this.feed.dueCount > FEW) this.feed.prune();
      this.feed.busy = busy;
      this.collecting = false;
      pull.asker = asker;
      pull.reentrant = reentrant;
      pull.patient = patient;
      pull.blocker = outerBlocker;
    }
  }

  protected pullPort(rival: Port, _port: Port): void {
    rival.feed.pullDue(this);
  }

  /** Lets the inputs that go before `port` act, ahead of any code upstream of it. */
  settleAhead(port: Port): void {
    if (this.collecting || port.subscribing || this.staged) return;
    if (this.holding.length === 0 ? !this.isContested(port) : this.feed.busy) return;
    this.pullRivals(port, port);
    if (this.holding.length !== 0) this.flush(port);
    else this.feed.wakeWaiters();
  }

  /** A join further down wants this one's output. */
  settle(demand: Demand): void {
    const midway = this.collecting || this.holding.length !== 0;
    if (this.feed.busy && (midway || !pull.reentrant)) return this.feed.block(true);
    this.feed.obeyGuards();
    this.pullInputs(demand);
    if (this.holding.length !== 0 && !this.staged) {
      const { lead } = ctx;
      ctx.lead = this.holding[0].first!.lead ?? lead;
      this.flush(null);
      ctx.lead = lead;
    }
    this.feed.wakeWaiters();
    if (this.holding.length === 0 && this.feed.pulls === 0 && this.feed.prune()) this.feed.unmark();
  }

  /** The last rank goes first: each of its values then pulls just the rivals in step with it. */
  protected pullInputs(demand: Demand): void {
    const { feed } = this;
    feed.pulls++;
    try {
      for (let start = 0; start < feed.dueCount;) {
        const due = feed.due!.slice(start, (start = feed.dueCount));
        const ports = due.filter(({ marked }) => marked).map(({ host }) => host as Port);
        for (const port of ports.sort((a, b) => b.rank - a.rank)) {
          if (port.feed.marked) port.settle(demand);
        }
      }
    } finally {
      feed.pulls--;
    }
  }

  /** For gates whose order depends on the causes: gathers all inputs before releasing any. */
  protected collectInputs(demand: Demand): void {
    const { busy } = this.feed;
    this.feed.busy = this.collecting = true;
    this.feed.pulls++;
    try {
      for (let i = 0; i < this.feed.dueCount; i++) {
        this.dueAt(i)?.settle(demand);
      }
    } finally {
      this.feed.pulls--;
      this.feed.busy = busy;
      this.collecting = false;
    }
  }

  protected release(_arrived: Port | null): void {
    const { cause, lead } = ctx;
    try {
      while (this.holding.length !== 0 && !this.unsettled) {
        const port = this.nextInLine();
        const entry = port.first!;
        const { kind, value } = entry;
        ctx.cause = entry.cause;
        ctx.lead = entry.lead ?? lead;
        this.shift(port);
        if (!port.intake.closed) this.pass(port, kind, value);
      }
    } finally {
      ctx.cause = cause;
      ctx.lead = lead;
    }
    if (this.unsettled) this.perform();
  }

  /** The first in the tie's order, of those ports whose entry is not out of step with another's. */
  protected nextInLine(): Port {
    const { holding } = this;
    let best: Port | null = null;
    for (let i = 0; i < holding.length; i++) {
      const port = holding[i];
      if (best !== null && this.compare(port, best) >= 0) continue;
      if (port.first!.cause.steps === null || !this.isAhead(port)) best = port;
    }
    return best ?? holding[0];
  }

  private isAhead({ first }: Port): boolean {
    return this.holding.some((other) => isAfter(first!.cause.steps, other.first!.cause.steps));
  }

  private shift(port: Port): void {
    const { next } = port.first!;
    if (next !== null) return void (port.first = next);
    port.recycle();
    const last = this.holding.pop()!;
    if (last !== port) this.holding[this.holding.indexOf(port)] = last;
  }

  /** Hands one notification to the operator. */
  protected pass(port: Port, kind: Kind, value: unknown): void {
    const { feed } = ctx;
    const { busy } = this.feed;
    ctx.feed = this.feed;
    this.feed.busy = true;
    try {
      const { handler } = port;
      if (kind === Kind.Next) handler.next(value as never, port.rank);
      else if (kind === Kind.Error) (handler.error ? handler : this.out).error!(value);
      else (handler.complete ? handler : this.out).complete!();
    } catch (error) {
      this.out.error(error);
    } finally {
      this.feed.busy = busy;
      ctx.feed = feed;
      if (kind !== Kind.Next) port.intake.unsubscribe();
    }
    if (this.feed.waiters !== null && !busy && this.holding.length === 0) this.feed.wakeWaiters();
  }
}
