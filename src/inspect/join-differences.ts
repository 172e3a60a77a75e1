/** Finds the glitches and ties: a join has taken its inputs otherwise than RxJS would give them. */
import { SignalTap } from '../engine/bridge/signal-tap';
import { ctx } from '../engine/core/context';
import { Kind } from '../engine/core/notification';
import { debts } from '../engine/streams/debts';
import { Gate } from '../engine/streams/gate';
import { GateFeed } from '../engine/streams/gate-feed';
import { CombiningGate } from '../engine/streams/gates/combining-gate';
import { EagerGate } from '../engine/streams/gates/eager-gate';
import { LatestGate } from '../engine/streams/gates/latest-gate';
import type { Hub } from '../engine/streams/hub';
import { Port } from '../engine/streams/port';
import { SubscribersGuard } from '../engine/streams/relay';
import { StreamFeed } from '../engine/streams/stream-feed';
import { Tap } from '../engine/streams/tap';
import { rivals } from '../engine/streams/waiting';
import { FlowGate } from '../flows/flow-gate';
import { origin } from '../streams/origin';
import { CallSite } from './call-site';
import type { Report } from './differences';
import { heldBy } from './follow-joins';
import { labelled, stockInputs, type Handled } from './input-order';
import { preview } from './preview';
import { hasModel, Shadow, UNSEEN, type Token } from './shadow';
import { compare, type Path, type StockOrder } from './stock-order';

type Notification = [kind: Kind, value: unknown];

interface Arrival extends Handled {
  readonly path: Path;
  /** The join has held it back for a write by hand. */
  waited?: boolean;
  /** The event that it is, if no operator lies between a fan-out and the join. */
  readonly event?: { readonly hub: Hub; readonly index: number };
}

/** What one join has done in one turn. */
class Account {
  readonly arrivals: Arrival[] = [];
  /** What it has passed on. `combineLatest` takes several at a time, and passes the last. */
  readonly passes: Arrival[][] = [];
  readonly waiting = new Map<Port, Arrival[]>();
  /** What it is passing on now. */
  passing: Arrival | undefined;
  /** A signal has fed it, and RxJS has none. */
  isOurs = false;

  noteWait(isWaiting: boolean): void {
    for (const arrival of [...this.waiting.values()].flat()) {
      arrival.waited = isWaiting && arrival.kind === Kind.Next;
    }
  }

  /** The arrivals that the gate has let go of by now. Those of `port` come last. */
  take(gate: Gate, port: Port): Arrival[] {
    const others = gate instanceof CombiningGate ? [...this.waiting.keys()] : [];
    const taken = [...others.filter((other) => other !== port), port].flatMap((each) => {
      const waiting = this.waiting.get(each) ?? [];
      return waiting.splice(0, waiting.length - heldBy(each));
    });
    this.passes.push(taken);
    return taken;
  }
}

/** One subscription to a join, and two copies of RxJS's operator: one for each order. */
interface Join {
  readonly site: CallSite;
  /** Whether it was subscribed during the recording. */
  readonly isNew: boolean;
  size: number;
  shadows?: [stock: Shadow, ours: Shadow];
}

export class JoinDifferences {
  private readonly joins = new WeakMap<Gate, Join>();
  private readonly accounts = new Map<Gate, Account>();
  private readonly ids = new WeakMap<object, number>();
  private count = 0;
  /** Where the join that is being subscribed was made. */
  private madeAt: CallSite | undefined;

  constructor(
    private readonly order: StockOrder,
    private readonly report: Report,
  ) {
    this.followOrigins();
    order.listen(Port.prototype, 'storeAtOnce', () => false);
    order.listen(Port.prototype, 'receive', (port, notification: Notification, proceed) =>
      ctx.inTurn || !(port.gate instanceof EagerGate)
        ? this.receive(port, notification, proceed)
        : proceed(),
    );
    order.listen(StreamFeed.prototype, 'deliver', (feed, _, proceed) =>
      feed instanceof GateFeed ? this.pass(feed.gate, feed.inputs.passing!, proceed) : proceed(),
    );
    this.followWaits();
    order.listen(Tap.prototype, 'unsubscribe', (tap, _, proceed) => {
      this.noteCutOff(tap);
      return proceed();
    });
    order.finishers.push(() => {
      for (const [gate, account] of this.accounts) this.judge(gate, account);
      this.accounts.clear();
    });
  }

  private followWaits(): void {
    const { order, accounts } = this;
    // Whether a write by hand or an unsubscription is running, rather than a subscriber inside it.
    let isWriting = false;
    const run = (asWrite: boolean, proceed: () => unknown): unknown => {
      const outer = isWriting;
      isWriting = asWrite;
      try {
        return proceed();
      } finally {
        isWriting = outer;
      }
    };
    order.listen(rivals, 'hurry', (_rivals, _, proceed) => run(true, proceed));
    order.listen(debts, 'pay', (_debts, _, proceed) => run(true, proceed));
    order.listen(StreamFeed.prototype, 'deliver', (_feed, _, proceed) => run(false, proceed));
    order.listen(CombiningGate.prototype, 'awaitedWriter', (gate, _, proceed) => {
      const writer = proceed();
      if (writer !== null) accounts.get(gate)?.noteWait(true);
      return writer;
    });
    order.listen(CombiningGate.prototype, 'hurry', (gate, _, proceed) => {
      // Unless one of those ends the wait, a read does, and that sees what it would on RxJS.
      if (!isWriting) accounts.get(gate)?.noteWait(false);
      return run(false, proceed);
    });
  }

  private followOrigins(): void {
    this.order.listen(origin, 'of', (_, [init]: [(...args: unknown[]) => unknown]) => {
      const site = new CallSite('join');
      return (...args: unknown[]): unknown => {
        // `switchScan` is made of a `switchMap`, and that is made as it is subscribed.
        const isOutermost = this.madeAt === undefined;
        this.madeAt ??= site;
        try {
          return init(...args);
        } finally {
          if (isOutermost) this.madeAt = undefined;
        }
      };
    });
    this.order.listen(Gate.prototype, 'input', (gate, [rank]: [number], proceed) => {
      const join = this.joinOf(gate, gate.inputs.newest === null);
      const starter = this.accounts.get(gate)?.passing;
      if (starter !== undefined) starter.started = true;
      this.madeAt = undefined;
      join.size = Math.max(join.size, rank + 1);
      return proceed();
    });
  }

  private joinOf(gate: Gate, isNew = false): Join {
    let join = this.joins.get(gate);
    if (join === undefined) {
      join = {
        site: (isNew && this.madeAt) || new CallSite(isNew ? 'subscription' : undefined),
        isNew,
        size: 2,
      };
      for (let port = gate.inputs.newest; port !== null; port = port.older) {
        join.size = Math.max(join.size, port.rank + 1);
      }
      this.joins.set(gate, join);
    }
    return join;
  }

  private accountOf(gate: Gate): Account {
    const account = this.accounts.get(gate) ?? new Account();
    this.accounts.set(gate, account);
    return account;
  }

  private keyOf(value: unknown, text: string): string {
    if (Object(value) !== value) return text;
    if (!this.ids.has(value as object)) this.ids.set(value as object, ++this.count);
    return `#${this.ids.get(value as object)}`;
  }

  private receive(port: Port, [kind, value]: Notification, proceed: () => unknown): unknown {
    const { gate } = port;
    if (gate instanceof FlowGate) return proceed();
    this.joinOf(gate);
    const account = this.accountOf(gate);
    const text = preview(value);
    const { route } = ctx;
    const isDirect = route instanceof Tap && route.subscriber === port.intake;
    const arrival: Arrival = {
      rank: port.rank,
      kind,
      text,
      key: this.keyOf(value, text),
      path: this.order.next(),
      ...(isDirect && { event: { hub: route.hub, index: route.seen } }),
    };
    account.arrivals.push(arrival);
    const waiting = account.waiting.get(port) ?? [];
    account.waiting.set(port, waiting);
    waiting.push(arrival);
    account.isOurs ||= route instanceof SignalTap;
    return this.order.at(arrival.path, () => {
      const result = proceed();
      arrival.silenced = kind === Kind.Next && port.intake.closed && !arrival.ended;
      return result;
    });
  }

  private pass(gate: Gate, port: Port, proceed: () => unknown): unknown {
    const account = this.accounts.get(gate);
    const taken = account?.take(gate, port) ?? [];
    const own = taken.at(-1);
    if (account === undefined || own === undefined) return proceed();
    const { passing } = account;
    account.passing = own;
    try {
      return this.order.at(
        taken
          .map(({ path }) => path)
          .sort(compare)
          .at(-1)!,
        proceed,
      );
    } finally {
      account.passing = passing;
      own.ended = port.intake.closed;
    }
  }

  /** A join ends an input before an event that RxJS would have given to that input first. */
  private noteCutOff(tap: Tap): void {
    const sent = tap.subscriber && this.order.eventFor(tap, tap.seen + 1);
    let port = tap.sink?.guard;
    // A share ends with its last subscriber.
    while (port instanceof SubscribersGuard) port = port.common;
    if (!sent || !(port instanceof Port) || !port.intake.closed) return;
    const account = this.accounts.get(port.gate);
    const winner = account?.passes.at(-1)?.at(-1);
    const path = this.order.pathOf(sent, tap);
    if (winner === undefined || winner.rank >= port.rank || compare(path, winner.path) > 0) return;
    // The operators in between have not run, so what they would have made of it is not known.
    const isDirect = tap.subscriber === port.intake;
    const text = isDirect ? sent.text : `what follows from ${sent.text}`;
    const rest = isDirect && { event: { hub: tap.hub, index: tap.seen + 1 }, silenced: true };
    account!.arrivals.push({ rank: port.rank, kind: sent.kind, text, key: text, path, ...rest });
  }

  private judge(gate: Gate, { arrivals, passes, waiting, isOurs }: Account): void {
    for (const arrival of [...waiting.values()].flat()) arrival.dropped = true;
    for (const arrival of arrivals) arrival.silenced &&= !isLastEvent(arrival);
    const join = this.joinOf(gate);
    const stockOrder = [...arrivals].sort((a, b) => compare(a.path, b.path));
    const ourOrder = passes.flat();
    // After the join has ended, it would not have been given the rest on RxJS either.
    const isSameOrder = ourOrder.every((arrival, i) => arrival === stockOrder[i]);
    const isModelled = hasModel(gate.operator) && !(gate instanceof EagerGate);
    const { stock, ours, certain, waits } = isModelled
      ? outputsOf(gate, join, stockOrder, passes)
      : inputsOf(gate, stockOrder, ourOrder);
    if (isOurs) return;
    if (waits) this.report('wait', gate.operator, join.site, ...waits);
    if (isSameOrder && passes.every(({ length }) => length <= 1)) return;
    // These pair or queue their values, so only an error can tell the order.
    if (
      /^(zip|forkJoin|concat)/.test(gate.operator) &&
      arrivals.every(({ kind }) => kind !== Kind.Error)
    )
      return;
    if (stock.length === ours.length && stock.every(({ key }, i) => key === ours[i].key)) return;
    const isGlitch = gate instanceof CombiningGate || gate instanceof LatestGate;
    const isReversal = isReversed(stockOrder, arrivals);
    const kind = isReversal ? 'reversal' : isGlitch ? 'glitch' : 'tie';
    this.report(kind, gate.operator, join.site, textsOf(certain), textsOf(ours));
  }
}

const textsOf = (tokens: Token[]): string[] => tokens.map(({ text }) => text);

/** What follows from the same arrivals in either order, and how much of RxJS's part is certain. */
interface Results {
  readonly stock: Token[];
  readonly ours: Token[];
  readonly certain: Token[];
  /** Both results, for the values that have waited in vain. */
  readonly waits?: [rxjs: string[], lockstep: string[]] | undefined;
}

function inputsOf({ operator, out }: Gate, stockOrder: Arrival[], ourOrder: Arrival[]): Results {
  const label = (input: Arrival): Token => labelled(operator, input);
  const certain = stockInputs(operator, stockOrder, ourOrder, out.closed);
  return { stock: stockOrder.map(label), ours: ourOrder.map(label), certain };
}

function outputsOf(gate: Gate, join: Join, stockOrder: Arrival[], passes: Arrival[][]): Results {
  const [theirs, own] = (join.shadows ??= [shadowOf(gate, join), shadowOf(gate, join)]);
  const stock: Token[] = [];
  let certain: Token[] | undefined;
  const due = new Map<Arrival, Token[]>();
  for (const arrival of stockOrder) {
    due.set(arrival, theirs.feed([arrival]));
    stock.push(...due.get(arrival)!);
    if (arrival.silenced && theirs.hears(arrival.rank)) certain ??= [...stock, UNSEEN];
  }
  const given = new Map(
    passes.map((pass) => [pass, own.feed(pass).slice(pass.length > 1 ? -1 : 0)]),
  );
  const ours = [...given.values()].flat();
  return { stock, ours, certain: certain ?? stock, waits: waitsInVain(due, given) };
}

/**
 * A wait is in vain if the join then passes on no more than it held.
 *
 * @param due What RxJS emits for each arrival, in its order.
 * @param given What each pass has emitted here.
 */
function waitsInVain(due: Map<Arrival, Token[]>, given: Map<Arrival[], Token[]>): Results['waits'] {
  const passes = [...given.keys()].filter((pass) => pass.at(-1)?.kind === Kind.Next);
  const isLate = (pass: Arrival[]): boolean => pass.every(({ waited }) => waited);
  const served = new Set(passes.filter((pass) => !isLate(pass)).flat());
  const rxjs = [...due].flatMap(([each, tokens]) =>
    each.waited && !served.has(each) ? tokens : [],
  );
  if (rxjs.length === 0) return undefined;
  const late = textsOf(passes.filter(isLate).flatMap((pass) => given.get(pass)!));
  return [textsOf(rxjs), ['a wait for a write by hand', ...(late.length ? late : ['nothing'])]];
}

/** Whether its fan-out has run on without the join, and has had nothing more in this turn. */
function isLastEvent({ event }: Arrival): boolean {
  if (event === undefined || event.hub.written !== event.index) return false;
  return event.hub.intake?.closed !== true;
}

function shadowOf(gate: Gate, { size, isNew }: Join): Shadow {
  const shadow = new Shadow(gate.operator, size);
  const keepsLatest = gate instanceof CombiningGate || gate instanceof LatestGate;
  if (!isNew && keepsLatest) {
    shadow.feed(Array.from({ length: size }, (_, rank) => ({ ...UNSEEN, rank, kind: Kind.Next })));
  }
  return shadow;
}

/** Whether RxJS would have given one input its values in another order. */
function isReversed(stockOrder: Arrival[], arrivals: Arrival[]): boolean {
  const byRank = (list: Arrival[]): Arrival[] => [...list].sort((a, b) => a.rank - b.rank);
  const ours = byRank(arrivals);
  return byRank(stockOrder).some((arrival, i) => arrival !== ours[i]);
}
