/**
 * Notices where the edge of the guarantee is crossed: a join lets one input pass, then gets another
 * that the laws would have put with it or before it, and the two have one cause.
 */
import { CombiningGate } from '../engine/streams/gates/combining-gate';
import { names } from '../engine/core/errors';
import type { Gate } from '../engine/streams/gate';
import { LatestGate } from '../engine/streams/gates/latest-gate';
import type { Port } from '../engine/streams/port';
import { WriteOrderGate } from '../engine/streams/gates/write-order-gate';
import { FlowGate } from '../flows/flow-gate';
import { CallSite } from './call-site';
import type { Tracer } from './tracer';
import type { TraceStep, TraceWarning } from './types';
import { wiresFrom } from './wiring';
import { title } from './wording';

/** A value that has come to a join. */
export interface Feeding {
  readonly port: Port;
  readonly cause: TraceStep | undefined;
  /** If the cause is a stock subject, the observer through which it came. */
  readonly lane: number | undefined;
  /** It answers the subscription, and no write. */
  readonly replay: boolean;
}

type Route = Partial<Pick<Feeding, 'cause' | 'lane'>>;

interface Pass {
  readonly step: TraceStep;
  readonly feedings: Feeding[];
}

type Finding = Pick<TraceWarning, 'kind'> & { readonly story: string };

/** Each step that `start` follows from, nearest first, with the next step on the way back down. */
function ancestry(start: TraceStep): Map<TraceStep, TraceStep | null> {
  const steps = new Map<TraceStep, TraceStep | null>([[start, null]]);
  for (const step of steps.keys()) {
    for (const cause of step.causes) if (!steps.has(cause)) steps.set(cause, step);
  }
  return steps;
}

function wayDown(fork: TraceStep, steps: Map<TraceStep, TraceStep | null>): TraceStep[] {
  const way: TraceStep[] = [];
  for (let step = steps.get(fork); step; step = steps.get(step)) way.push(step);
  return way;
}

/** Whether `port` wins a tie with `other`. */
function goesFirst(gate: Gate, port: Port, other: Port): boolean {
  return gate instanceof LatestGate ? other.rank === 0 && port !== other : port.rank < other.rank;
}

const isWrite = (step: TraceStep | undefined): boolean => step?.action === 'write';
const at = (site: string | undefined): string => (site === undefined ? '' : ` (${site})`);

export class Crossings {
  private readonly lastPasses = new Map<Gate, Pass>();
  private readonly sites = new WeakMap<Gate, string | undefined>();
  private readonly warned = new WeakSet<object>();

  constructor(
    private readonly tracer: Tracer,
    private readonly warn: (warning: TraceWarning, signature: string) => void,
  ) {
    tracer.sweepers.push(() => this.lastPasses.clear());
  }

  /** Call it when a gate gets an input. The first time is when its join is subscribed. */
  meet(gate: Gate): void {
    if (this.sites.has(gate)) return;
    this.sites.set(gate, this.tracer.journal.lastStepOf(gate) ? undefined : new CallSite().find());
  }

  check(gate: Gate, step: TraceStep, all: Feeding[]): void {
    const feedings = all.filter(({ replay }) => !replay);
    if (feedings.length === 0 || this.warned.has(gate)) return;
    const last = this.lastPasses.get(gate);
    this.lastPasses.set(gate, { step, feedings });
    if (last === undefined) return;
    const combines = gate instanceof CombiningGate;
    const [early] = last.feedings;
    const late = feedings.find(({ port }) =>
      combines
        ? last.feedings.every((each) => each.port !== port)
        : goesFirst(gate, port, early.port),
    );
    if (late === undefined) return;
    for (const feeding of last.feedings) {
      const finding = this.explain(gate, feeding, late);
      if (finding !== undefined) return this.report(gate, finding);
    }
  }

  /** A reader of two held streams joins them too. Call it before it runs again, for `changes`. */
  checkReader(reader: object, previous: TraceStep, changes: TraceStep[]): void {
    const { journal } = this.tracer;
    if (this.warned.has(reader) || !journal.isOfThisTurn(previous)) return;
    const isHeld = (step: TraceStep): boolean =>
      [...ancestry(step).keys()].some(({ node }) => node.kind === 'held');
    const late = changes.find((step) => previous.causes.every(({ node }) => node !== step.node));
    const [early] = previous.causes;
    if (early === undefined || late === undefined || !isHeld(early) || !isHeld(late)) return;
    const finding = this.explain(reader, { cause: early }, { cause: late });
    if (finding?.kind === 'stock fan-out') this.announce(reader, title(previous.node), finding);
  }

  private explain(gate: object, early: Route, late: Route): Finding | undefined {
    if (early.cause === undefined || late.cause === undefined) return undefined;
    const [first, second] = [ancestry(early.cause), ancestry(late.cause)];
    const fork = [...second.keys()].find((step) => first.has(step));
    if (fork === undefined || !this.tracer.journal.isOfThisTurn(fork)) return undefined;
    const ways = [wayDown(fork, first), wayDown(fork, second)];
    // What the join itself has led to is feedback. An abridged chain may hide that.
    const join = this.tracer.journal.directory.of(gate);
    if (fork.node === join || ways.flat().some((step) => step.node === join || step.abridged)) {
      return undefined;
    }

    const [laneA, laneB] = [early, late].map(({ lane }, i) =>
      ways[i].length === 0 ? lane : this.tracer.lanes.get(ways[i][0]),
    );
    if (laneA !== laneB) {
      return {
        kind: 'stock fan-out',
        story:
          `one value of ${title(fork.node)}${at(fork.site)}, which opens no turn. Pass it through ` +
          "one hot(), or use rx-lockstep's Subject or share(), or write to it inside batch().",
      };
    }

    // A merge goes by the order of the writes, whoever makes them.
    if (gate instanceof WriteOrderGate || gate instanceof FlowGate) return undefined;
    // Two writes in a row are two causes, and so is a second write to what the first came from.
    if (ways.every(([next]) => isWrite(next))) return undefined;
    const rewritten = new Set([...first.keys()].map(({ node }) => node));
    if (ways[1].some((step) => isWrite(step) && rewritten.has(step.node))) return undefined;
    const write = ways[1].find(isWrite) ?? ways[0].find(isWrite);
    if (write === undefined) return undefined;
    return {
      kind: 'hand-made write',
      story:
        `${title(fork.node)}: once more through a write by hand to ${title(write.node)}` +
        `${at(write.site)}. Make that value with derived(), hold() or an operator instead of writing it.`,
    };
  }

  private report(gate: Gate, finding: Finding): void {
    const [output] = wiresFrom(gate);
    const name = output && names.get(output.to);
    const site = this.sites.get(gate);
    const join = `${gate.operator}${name === undefined ? '' : ` into ${JSON.stringify(name)}`}`;
    const where = site === undefined ? '' : `, subscribed at ${site},`;
    this.announce(gate, `${join}${where}`, finding);
  }

  private announce(node: object, who: string, { kind, story }: Finding): void {
    const { journal } = this.tracer;
    this.warned.add(node);
    const message = `${who} was fed twice by ${story}`;
    const warning = { kind, join: journal.directory.of(node), turn: journal.count, message };
    this.warn(warning, message.replace(/#\d+/g, ''));
  }
}
