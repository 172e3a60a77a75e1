/** Which of the values that a `combineLatest` holds go into its next emission. */
import { Trait, type Cause } from '../../core/cause';
import { Kind } from '../../core/notification';
import type { Entry, Port } from '../port';
import {
  answered,
  causeLike,
  holding,
  isAhead,
  joinAll,
  lackOf,
  versionsOf,
  type Lack,
} from '../versions';

/**
 * For some inputs, the entries that it takes. No entry that it leaves is due. It takes one entry of
 * as many inputs as it can, and several of one input only where no consistent result has fewer.
 *
 *     input 0   n:1  n:2        the first cut takes n:1 and m:1,
 *     input 1   n:2             and the second n:2 of both
 *     input 2   m:1
 */
export class Cut {
  readonly taken = new Map<Port, Entry[]>();
  /** The cause of all that it takes. */
  news!: Cause;
  /** How many of the entries that it takes are followed by another of their input. */
  private skips = 0;

  /** @param trail What the join has taken in before. */
  private constructor(
    private readonly ports: Port[],
    private readonly trail: Cause,
  ) {}

  /** @param ports Those whose first entry is a value. */
  static next(ports: Port[], trail: Cause): Cut {
    // Gathered now, they need not be gathered again from all its parts for each later cut.
    versionsOf(trail);
    // What was written after an input's second value does not go with its first.
    const limit = ports.reduce((tie, { first }) => Math.min(tie, tieAfter(first!)), Infinity);
    const inTime = ports.filter(({ first }) => first!.cause.tie < limit);
    const ahead = inTime.filter(({ first }) => !isOvertaken(first!, ports));
    const seeds = ahead.length === 0 ? inTime : ahead;
    const whole = new Cut(ports, trail).close(seeds);
    if (whole.skips === 0) return whole;
    const lead = seeds.reduce((a, b) => (isEarlier(b.first!.cause, a.first!.cause) ? b : a));
    let cut = new Cut(ports, trail).close([lead]);
    for (const port of seeds) {
      if (cut.taken.has(port)) continue;
      const wider = new Cut(ports, trail).close([...cut.taken.keys(), port]);
      if (wider.skips === cut.skips) cut = wider;
    }
    return cut;
  }

  /** What `port` has yet to take in, to stand beside the others. */
  lackOf(port: Port, shown = holding(this.news, this.trail)): Lack | null {
    const { trail } = this;
    const causes = this.taken.get(port)?.map(({ cause }) => cause);
    const last = causes?.at(-1);
    const own = causes && (causes.length === 1 ? last : causeLike(last!, causes));
    const held =
      own === undefined ? trail : port.compared ? answered(own, holding(own, trail)) : own;
    return lackOf(held, shown, last, port.intake);
  }

  /** The error that `port` has in place of the value which would belong with the others. */
  failureOf(port: Port): Entry | null {
    const { news } = this;
    const last = this.taken.get(port)?.at(-1);
    const entry = last ? last.next : port.first;
    if (entry?.kind !== Kind.Error || isAhead(entry.cause, news)) return null;
    if (!last && !entry.isErrorBefore(news)) return entry;
    return this.lackOf(port)?.isDue(entry.cause) ? entry : null;
  }

  /** Takes the first entry of each of `seeds`, and then whatever is due. */
  private close(seeds: Port[]): this {
    for (const port of seeds) this.taken.set(port, [port.first!]);
    do {
      const causes: Cause[] = [];
      for (const entries of this.taken.values())
        for (const { cause } of entries) causes.push(cause);
      this.news = joinAll(causes);
      this.skips = causes.length - this.taken.size;
    } while (this.ports.some((port) => this.takeDue(port)));
    return this;
  }

  private takeDue(port: Port): boolean {
    const entries = this.taken.get(port) ?? [];
    const passed: Entry[] = [];
    let entry = entries.length === 0 ? port.first : entries.at(-1)!.next;
    const lack = entry?.kind === Kind.Next ? this.lackOf(port) : null;
    for (; lack !== null && entry?.kind === Kind.Next; entry = entry.next) {
      passed.push(entry);
      if (lack.isDue(entry.cause)) return Boolean(this.taken.set(port, entries.concat(passed)));
      if (!lack.looksPast(entry.cause)) break;
    }
    return false;
  }
}

/** The write that has brought the value behind `entry`, if that is a later one. */
function tieAfter({ cause, next }: Entry): number {
  return next?.kind === Kind.Next && next.cause.tie > cause.tie ? next.cause.tie : Infinity;
}

/**
 * Whether `entry` has made several writes to another input on its way, as a `tap` before and after
 * a request does to a flag. It has come after them, so it goes with the last.
 */
function isOvertaken({ cause, arrival }: Entry, ports: Port[]): boolean {
  return ports.some(({ first }) => {
    const { next } = first!;
    const isBefore = next?.kind === Kind.Next && next.arrival < arrival;
    return isBefore && first!.cause.tie > cause.tie && !isAhead(next.cause, cause);
  });
}

function isEarlier(a: Cause, b: Cause): boolean {
  return isAhead(b, a) || (a.tie < b.tie && !((a.traits | b.traits) & Trait.Signal));
}
