import type { Subscriber } from 'rxjs';
import { compareWrites, isAfter, joinSteps, type Cause, type Steps } from './cause';
import { ctx } from './context';
import type { Demand } from './feed';
import { Gate } from './gate';
import type { Entry, Handler, Port } from './port';
import { Kind } from './notification';

/** A handler whose `next` stores a value and then emits. `store` does the first half alone. */
export interface Combiner extends Handler<unknown> {
  store(value: unknown, rank: number): void;
}

/** One port's share of a step. */
interface Part {
  readonly port: Port;
  readonly values: Entry[];
  readonly ending: Entry | null;
}

/** Releases all inputs that are in step as one emission: `combineLatest`. */
export class CombiningGate extends Gate {
  private pullingForReplay = false;

  constructor(
    out: Subscriber<never>,
    private readonly combiner: Combiner,
  ) {
    super(out, 'combineLatest');
    this.combines = true;
  }

  protected override precedes(): boolean {
    return true;
  }

  /** The first events of a batch belong together. A subject's second event waits for its place. */
  override admits(cause: Cause): boolean {
    const isDue = !cause.repeat || cause.order <= this.pullingFor.order || this.pullingForReplay;
    return isDue && super.admits(cause);
  }

  protected override pullPort(rival: Port, port: Port): void {
    this.pullingForReplay = port.subscribing;
    super.pullPort(rival, port);
  }

  override receive(port: Port, kind: Kind, value: unknown): void {
    if (!ctx.cause.replaced || port.subscribing || this.feed.busy)
      return super.receive(port, kind, value);
    // A value that replaces this one may be on its way, and only the latest counts.
    this.hold(port, kind, value, ctx.cause);
    this.postpone();
  }

  protected override hold(port: Port, kind: Kind, value: unknown, cause: Cause): void {
    super.hold(port, kind, value, cause);
    if (kind !== Kind.Next) return;
    while (port.first!.cause.replaced && compareWrites(port.first!.cause, cause) < 0) {
      port.first = port.first!.next;
    }
  }

  protected override pullInputs(demand: Demand): void {
    this.collectInputs(demand);
  }

  protected override release(arrived: Port | null): void {
    const { cause, feed } = ctx;
    const simple = this.isSimple();
    // If another input has several values, they need this one's last, which may be yet to come.
    if (!simple && arrived !== null && !this.feed.busy && feed?.busy && this.hasSeveral()) {
      return this.waitFor(feed);
    }
    try {
      if (simple && this.holding.length !== 0) this.releaseSimple();
      while (this.holding.length !== 0 && !this.unsettled) {
        if (this.isSimple()) this.releaseSimple();
        else this.releaseStep(this.takeStep());
      }
    } finally {
      ctx.cause = cause;
    }
    if (this.unsettled) this.perform();
  }

  private hasSeveral(): boolean {
    for (const port of this.holding) {
      if (port.first!.next?.kind === Kind.Next) return true;
    }
    return false;
  }

  /** The usual tie: one value on each port, all in step. */
  private isSimple(): boolean {
    for (let i = 0; i < this.holding.length; i++) {
      const { kind, next, cause } = this.holding[i].first!;
      if (kind !== Kind.Next || next !== null || cause.steps !== null) return false;
    }
    return true;
  }

  private releaseSimple(): void {
    const { holding } = this;
    let earliest = holding[0].first!.cause;
    for (;;) {
      const port = holding.pop()!;
      const { value, cause } = port.first!;
      port.recycle();
      if (cause.order < earliest.order) earliest = cause;
      if (holding.length !== 0) {
        this.combiner.store(value, port.rank);
      } else {
        ctx.cause = earliest;
        return port.intake.closed ? undefined : this.pass(port, Kind.Next, value);
      }
    }
  }

  /** Takes from each port the leading entries that are in step with the earliest entry. */
  private takeStep(): Part[] {
    const ports = this.holding.splice(0).sort((a, b) => a.rank - b.rank);
    const stepsOf = ({ cause }: Entry): Steps | null => (cause.replaced ? null : cause.steps);
    let floor: Steps | null = null;
    for (const port of ports) floor = joinSteps(floor, stepsOf(port.first!), Math.min);
    const heads = ports.map((port) => port.first!);
    const inStep = heads.filter((entry) => !isAfter(stepsOf(entry), floor));
    const anchor = (inStep.length ? inStep : heads).reduce((a, b) =>
      compareWrites(b.cause, a.cause) < 0 ? b : a,
    );
    const belongs = (entry: Entry): boolean =>
      entry === anchor ||
      (!isAfter(stepsOf(entry), floor) &&
        (!entry.cause.repeat || entry.cause.order <= anchor.cause.order));

    let steps = anchor.cause.steps;
    const parts = ports.map((port) => {
      const values: Entry[] = [];
      let ending: Entry | null = null;
      for (
        let entry = port.first;
        entry !== null && belongs(entry);
        entry = port.first = entry.next
      ) {
        if (entry.kind === Kind.Next) values.push(entry);
        else ending = entry;
        floor = joinSteps(floor, stepsOf(entry), Math.min);
        steps = joinSteps(steps, entry.cause.steps, Math.max);
      }
      if (port.first === null) port.last = null;
      else this.holding.push(port);
      return { port, values, ending };
    });
    ctx.cause = { ...anchor.cause, steps };
    return parts;
  }

  /** Combines each value with the other inputs' last, then passes on errors and completions. */
  private releaseStep(parts: Part[]): void {
    const open = parts.filter(({ port }) => !port.intake.closed);
    const speaking = open.filter(({ values }) => values.length !== 0);
    // An input that failed has no settled value to combine with.
    const broken = open.some(({ values, ending }) => ending?.kind === Kind.Error && !values.length);
    if (!broken && speaking.length !== 0) {
      const storeLast = ({ port, values }: Part): void =>
        this.combiner.store(values.at(-1)!.value, port.rank);
      speaking.forEach(storeLast);
      for (const part of speaking) {
        for (const { value } of part.values.slice(0, -1)) this.pass(part.port, Kind.Next, value);
        storeLast(part);
      }
      const { port, values } = speaking[0];
      this.pass(port, Kind.Next, values.at(-1)!.value);
    }
    for (const { port, ending } of open) {
      if (ending !== null && !port.intake.closed) this.pass(port, ending.kind, ending.value);
    }
  }
}
