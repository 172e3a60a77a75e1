/**
 * The rules of order in docs/guarantee.md as a plain interpreter. It shares no code with the engine
 * or with RxJS, keeps every event for ever, and searches the whole graph whenever it needs to know.
 *
 * Every write is an *instant*, and so is a batch. Each message knows its *version* of each subject
 * upstream: the instant of the last event that it has taken in. A *hub* keeps its events in a list, and each *tap*
 * has a cursor into that. A *join* holds what arrives until it has asked its other inputs.
 */
import type { Program } from './program';

/** The rules leave open what a join skips here, so the program is judged up to this step. */
export class Open extends Error {}

type Versions = Map<Hub, number>;

interface Message {
  value: unknown;
  versions: Versions;
  /** The latest write or batch of which it brings news. */
  instant: number;
  /** If it has come through a `merge` after a second write: the hubs above the input that brought it. */
  merged?: Set<Hub>;
  /** It has done so while a value of the merge's other input was under way. */
  overtakes?: boolean;
  /** The number of its write, which orders the writes of a batch. */
  order: number;
  /** If it has come through a `withLatestFrom`: its versions before it met the latest values. */
  own?: Versions;
  /** If it starts the inner of a switch: all that the switch has taken in. */
  taken?: Versions;
  /** If it was fetched ahead: the tap and event at whose place it would have come. */
  place?: { feed: Feed; index: number };
}

/** If it has a `since`, it looks only past messages of earlier writes, and past those before a due one. */
type Wants = ((message: Message) => boolean) & {
  since?: number;
  due?: Wants;
  inner?: Message;
  sake?: Versions;
};

/** Whether a queue has a wanted message within reach. */
function offers(queue: Message[], wants: Wants) {
  const stop = queue.findIndex((m) => wants(m) || m.instant >= wants.since);
  return (stop >= 0 && wants(queue[stop])) || queue.some((m) => wants.due?.(m));
}

/** The end of a chain of plain operators: a subscriber, a share, or an input of a join. */
interface End {
  feeds: Feed[];
  arrivals: number;
  /** A subscriber's callbacks that are running. */
  calls: number;
  closed: boolean;
  /** The inputs that lead here and that another input can end, outermost first. */
  guards: Input[];
  onward?: Join | Hub;
}

interface Out {
  end: End;
  next(message: Message): void;
}

interface Input extends End {
  join: Join;
  held: Message[];
  latest?: Message;
  starting: boolean;
}

const newEnd = (guards: Input[] = []): End => ({
  ...{ feeds: [], arrivals: 0, calls: 0, closed: false, guards },
});
const union = (...all: Versions[]): Versions =>
  new Map(all.flatMap((versions) => [...versions]).sort((a, b) => a[1] - b[1]));

/** A later version of some subject, and no earlier one. */
function isAhead(a: Versions, b: Versions) {
  const common = [...a.keys()].filter((hub) => b.has(hub));
  const differences = common.map((hub) => a.get(hub) - b.get(hub));
  return differences.some((d) => d > 0) && differences.every((d) => d >= 0);
}

/** Law 1: what an input that has `held` must take in, before it stands beside `shown`. */
function dueFor(held: Versions, shown: Versions, merged?: Set<Hub>): Wants {
  const has = (hub: Hub, version: number) =>
    held.has(hub)
      ? held.get(hub) >= version
      : (merged && !merged.has(hub)) || [...held.values()].includes(version);
  const isDue = (versions: Versions) =>
    [...shown].some(
      ([hub, version]) =>
        !has(hub, version) &&
        ((versions.get(hub) <= version && !has(hub, versions.get(hub))) ||
          [...versions.values()].includes(version)),
    );
  return ({ versions, own }) => isDue(versions) || (own !== undefined && isDue(own));
}

const isHidden: Wants = (message) => now.view !== undefined && isAhead(message.versions, now.view);

/** What is running: the pull, if any, and how many writes by hand are being delivered. */
let now: {
  place?: Message['place'];
  view?: Versions;
  depth: number;
  feed?: Feed;
  stuck?: boolean;
  strict: boolean;
};

/** What is left for the end of the write. */
let later: (() => void)[] = [];

/** The instant of the step, and which of its writes is being delivered. */
const batch = { instant: 0, position: 0, size: 0 };

/** Whether `message` is of a write that the batch has yet to come to, as seen from `cause`. */
function isToCome(message: Message, cause?: Message) {
  if (message.instant === cause?.instant) return message.order > cause.order;
  return message.instant === batch.instant && message.order > batch.position;
}

/** What a subscriber writes while it catches up is *early*, and so is what follows from that. */
interface Push {
  instant: number;
  isCatchUp: boolean;
  early: Set<number>;
  /** It counts until this one is over. */
  interrupted?: Push;
}
let pushes: Push[] = [];

const isEarlyIn = (push: Push, instant: number) =>
  (push.isCatchUp && instant === push.instant) || push.early.has(instant);

function within<T>(change: Partial<typeof now>, work: () => T): T {
  const outer = now;
  now = { ...now, ...change };
  try {
    return work();
  } finally {
    now = outer;
  }
}

/** A tap or a join. */
abstract class Feed {
  running: { message: Message; arrivals: number; depth: number; overtakes?: Message }[] = [];
  served = 0;
  waiters: (() => void)[] = [];
  /** The subjects that its subscriber has written to. */
  targets = new Set<Hub>();

  constructor(readonly out: Out) {
    out.end.feeds.push(this);
  }

  /** Delivers what is wanted. Returns a feed that has such a message and cannot deliver it now. */
  abstract pull(wants: Wants, mode: 'take' | 'peek' | 'look'): Feed | undefined;
  abstract upstream(): Feed[];
  abstract isPending(): boolean;
  abstract backlog(): Message[];

  /** An end that is no later than its present value comes after all that this has led to. */
  hasEchoBefore(end: number) {
    const limit = end > this.running.at(-1).message.instant ? end : Infinity;
    return this.backlog().some(({ instant }) => instant < limit);
  }

  /** Its present value is still between operators. */
  get travelling() {
    return this.running.at(-1)?.arrivals === this.out.end.arrivals;
  }

  /** Rule 2: a new value waits for that one, and for a running callback of a strict subject. */
  get mustWait() {
    return this.travelling || this.wouldReenter;
  }

  get wouldReenter() {
    return now.strict && this.running.length > 0 && this.out.end.calls > 0;
  }

  run(message: Message, work: () => void) {
    const overtaken = this.travelling && this.running.at(-1);
    const overtakes = overtaken && overtaken.depth !== now.depth ? overtaken.message : undefined;
    this.running.push({ message, arrivals: this.out.end.arrivals, depth: now.depth, overtakes });
    within({ feed: this }, work);
    this.running.pop();
    if (overtaken) overtaken.arrivals = this.out.end.arrivals;
  }

  wake() {
    if (this.running.at(-1)?.depth === now.depth) return;
    for (const waiter of this.waiters.splice(0)) waiter();
  }
}

function pull(end: End | undefined, wants: Wants, mode: 'take' | 'peek' | 'look' = 'take') {
  const open = end?.closed === false ? [...end.feeds] : [];
  return open.map((feed) => feed.pull(wants, mode)).find(Boolean);
}

function hubsAbove({ feeds }: End) {
  const all = new Set(feeds);
  for (const feed of all) for (const each of feed.upstream()) all.add(each);
  return new Set([...all].flatMap((feed) => (feed instanceof Tap ? [feed.hub] : [])));
}

class Hub {
  events: Message[] = [];
  taps: Tap[] = [];
  pushed = 0;
  source?: End;
  /** The depth at which it is being connected. A write from within its first values is no part of that. */
  connectingAt = -1;
  pushing = 0;
  /** The innermost push of each event. */
  open = new Map<number, Push>();

  constructor(readonly replays: boolean) {}

  /** Rule 2: a push inside a push starts over, so everyone first catches up on the present value. */
  push(count = this.events.length) {
    while (this.pushed < count) {
      const index = this.pushed + 1;
      const { instant } = this.events[index - 1];
      const outer = this.open.get(index);
      const own = { instant, isCatchUp: outer !== undefined, early: new Set<number>() };
      this.open.set(index, own);
      pushes.push(Object.assign(own, { interrupted: outer }));
      this.pushing++;
      for (const tap of this.taps) if (this.pushed < index) tap.serve(index);
      this.pushing--;
      own.isCatchUp = false;
      pushes = pushes.filter((push) => push.interrupted !== own && (push !== own || outer));
      this.open.set(index, outer);
      this.pushed = Math.max(this.pushed, index);
    }
  }

  /** To a switch that acts on the event being pushed, that write's next events are no news yet. */
  pull(wants: Wants, mode) {
    const instant = wants.inner?.instant;
    const isPushing = this.pushing > 0 && this.events[this.pushed]?.instant === instant;
    return pull(this.source, isPushing ? (m) => m.instant !== instant && wants(m) : wants, mode);
  }

  /** What a pull has brought, the other subscribers get at its place. */
  relay(message: Message) {
    // Which of one write's events a join pairs, if they wait here together, is not fixed.
    if (this.events.slice(this.pushed).some(({ instant }) => instant === message.instant))
      throw new Open();
    const count = this.events.push({ ...message, place: undefined });
    const { place } = now;
    if (!place || this.connectingAt === now.depth) return this.push();
    const atPlace = () =>
      place.feed.served >= place.index ? this.push(count) : place.feed.waiters.push(atPlace);
    if (place.feed.served >= place.index) throw new Open();
    atPlace();
  }

  /** What is on its way counts as past. The replay is the latest value that the newcomer may see. */
  subscribe(out: Out, cause: Message) {
    const isPast = (m: Message) => (this.replays ? !isHidden(m) : !isToCome(m, cause));
    const asked = Object.assign((m: Message) => isPast(m), {
      inner: this.replays && out.end.guards.length > 0 ? cause : undefined,
    });
    if (within({ depth: now.depth + 1 }, () => this.pull(asked, 'take'))) throw new Open();
    const tap = new Tap(this, out, this.events.findLastIndex(isPast) + 1);
    if (tap.cursor < this.pushed) throw new Open();
    if (!this.replays) tap.hearEarly(cause);
    this.taps.push(tap);
    const replay = this.replays && this.events[tap.cursor - 1];
    if (!replay) return;
    // A switch that gets a write through a replay, before its outer input has that, skips a result.
    if (out.end.guards.some(({ join }) => join.lacks(replay))) throw new Open();
    const versions = union(cause.versions, replay.versions);
    tap.deliver({ ...cause, versions, value: replay.value, place: undefined });
    tap.serve(tap.cursor);
  }
}

class Tap extends Feed {
  due = 0;
  /** The events behind its cursor that are past all the same. */
  skipped = new Set<Message>();

  constructor(
    readonly hub: Hub,
    out: Out,
    public cursor: number,
  ) {
    super(out);
    this.served = cursor;
  }

  get unread() {
    return this.out.end.closed ? [] : this.hub.events.slice(this.cursor);
  }

  /** On RxJS, these writes would come after it has subscribed. */
  hearEarly(cause: Message) {
    const ahead = pushes.filter((push) => !isEarlyIn(push, cause.instant));
    const taken = cause.taken ?? cause.versions;
    const isNew = (m: Message) =>
      [...m.versions].every(
        ([hub, version]) => version < m.instant || !(taken.get(hub) >= version),
      );
    const isEarly = (m: Message) => ahead.some(({ early }) => early.has(m.instant)) && isNew(m);
    const past = this.hub.events.slice(0, this.cursor);
    if (!past.some(isEarly)) return;
    this.served = this.cursor = past.findIndex(isEarly);
    this.skipped = new Set(past.filter((m) => !isEarly(m)));
    if (this.cursor < this.hub.pushed) later.push(() => this.serve(0));
  }

  deliver(message: Message) {
    this.run(message, () => this.out.next(message));
  }

  /** Reads one event, after whatever may end this subscription has had its turn. */
  read(takesIn = false): Feed | 'stays' | undefined {
    const [message] = this.unread;
    if (this.skipped.has(message)) return void this.cursor++;
    if (this.mustWait) return this;
    const { cursor } = this;
    for (const input of this.out.end.guards) {
      const blocker = input.closed ? undefined : input.join.goFirst(input, message, takesIn);
      if (blocker) return blocker;
    }
    if (this.cursor === cursor && !this.out.end.closed)
      this.deliver(this.hub.events[this.cursor++]);
  }

  serve(index: number) {
    for (;;) {
      const due = (this.due = Math.max(index, this.due, this.hub.pushed));
      this.served = Math.max(this.served, this.out.end.closed ? due : Math.min(this.cursor, due));
      const { cursor } = this;
      this.wake();
      // Whoever it has woken may have fetched more.
      if (this.cursor !== cursor) continue;
      if (this.cursor >= due || this.out.end.closed) return;
      const blocker = this.read() as Feed;
      if (blocker && blocker !== this) blocker.waiters.push(() => this.serve(0));
      if (blocker) return;
    }
  }

  pull(wants: Wants & { takesIn?: number }, mode) {
    const above = this.hub.pull(wants, mode);
    if (this.travelling && wants(this.running.at(-1).message)) return above ?? this;
    while (offers(this.unread, wants)) {
      const isOwn = mode === 'peek' && this.running.at(-1)?.depth === now.depth;
      if (mode === 'look' || isOwn) return above ?? this;
      const takesIn = this.unread.at(-1).instant < wants.takesIn;
      const place = { feed: this, index: this.cursor + 1 };
      const { pushed } = this.hub;
      const blocker = within({ place }, () => this.read(takesIn));
      if (this.hub.pushed !== pushed || place.index <= pushed) throw new Open();
      if (blocker) return blocker === 'stays' ? above : (above ?? blocker);
    }
    return above;
  }

  backlog() {
    return this.unread;
  }

  upstream() {
    return this.hub.source?.feeds ?? [];
  }

  isPending() {
    return this.travelling || this.unread.length > 0;
  }
}

class Join extends Feed {
  inputs: Input[] = [];
  /** All that it holds, in the order of arrival. */
  arrived: Message[] = [];
  pulling: number[] = [];
  passing: Input[] = [];
  clearing: { input: Input; depth: number }[] = [];
  /** A switch that has let an inner go in this step, and has emitted nothing since. */
  owes = false;
  /** All that it has taken in during this step. */
  taken: Versions = new Map();

  constructor(
    readonly kind: string,
    out: Out,
    readonly world: World,
    readonly startInner?: (out: Out, cause: Message) => void,
  ) {
    super(out);
  }

  input(place: number, subscribe: (out: Out) => void, guarded = false) {
    const input: Input = { ...newEnd(), join: this, held: [], starting: true, onward: this };
    input.guards = [...this.out.end.guards, ...(guarded ? [input] : [])];
    this.inputs[place] = input;
    if (this.out.end.closed) input.closed = true;
    const depth = now.depth;
    const next = (message: Message) => {
      if (input.closed) return;
      input.arrivals++;
      const isPulled = this.pulling.at(-1) === now.depth;
      const held = { ...message, place: isPulled ? now.place : undefined };
      input.held.push(held);
      this.arrived.push(held);
      if (input.starting && depth !== now.depth) throw new Open();
      if (input.starting) this.answer(input);
      else if (!isPulled) this.flush();
      // Rule 4: a write by hand does not queue behind a value that waits for its writer.
      const isBehind = !isPulled && input.held[0] === held && this.other(input)?.held.length > 0;
      const mayPass = isBehind && this.kind !== 'combine' && !this.isSilent(input);
      if (mayPass && now.stuck && !this.release(input, true)) this.flush();
    };
    const { pulling } = this;
    this.pulling = [];
    within({ feed: undefined }, () => subscribe({ end: input, next }));
    this.pulling = pulling;
    input.starting = false;
  }

  /** What answers a subscription cannot wait. It still takes in what goes before it. */
  answer(input: Input) {
    const [message] = input.held;
    if (this.kind !== 'switch' && this.clear(input, message)) throw new Open();
    if (input.held[0] !== message) return;
    if (this.kind !== 'combine') this.pass(input);
    else if (this.combine()) throw new Open();
  }

  /** @param instant That of the write which ends it. */
  close(input: Input | undefined, instant: number) {
    if (!input) return;
    // An echo that waits behind a value between operators goes before the end. Its place is not fixed.
    const isOwing = (feed: Feed) => feed.travelling && feed.hasEchoBefore(instant);
    if (!input.closed && !now.strict && input.feeds.some(isOwing)) throw new Open();
    // So does a write by hand that a join holds until its cause has come out of the operators.
    const isHolding = (feed: Feed) =>
      feed instanceof Join &&
      /combine|withLatest/.test(feed.kind) &&
      feed.backlog().some((m) => m.instant !== instant && m.instant > batch.instant);
    if (!input.closed && input.feeds.some(isHolding)) throw new Open();
    input.closed = true;
    input.held = [];
    for (const feed of input.feeds)
      if (feed instanceof Join) feed.inputs.forEach((i) => feed.close(i, instant));
  }

  ask(input: Input, wants: Wants, mode: 'take' | 'peek' | 'look' = 'take') {
    this.pulling.push(now.depth);
    const blocker = pull(input, wants, mode);
    this.pulling.pop();
    return blocker;
  }

  dueBeside(message: Message) {
    const outer = this.kind === 'switch' ? this.inputs[0].latest : undefined;
    const merged = outer?.instant >= batch.instant ? outer.merged : undefined;
    return dueFor(merged ? outer.versions : this.taken, message.versions, merged);
  }

  /** Whether the outer input of a switch has yet to hear of something that `message` holds. */
  lacks(message: Message) {
    const [outer] = this.inputs;
    const due = this.dueBeside(message);
    return this.kind === 'switch' && (outer.held.some(due) || this.ask(outer, due, 'look'));
  }

  /** Which messages of the other input go before `message`. */
  rivals(input: Input, message: Message): Wants | undefined {
    const isFirst = input === this.inputs[0];
    // Rule 4: these two take in all that came before, also the write that caused a write by hand.
    const asking = (wants: Wants, due?: Wants) =>
      Object.assign((m) => wants(m) || due?.(m), { since: message.instant, due });
    const takingIn = (wants: Wants) => Object.assign(wants, { takesIn: message.instant });
    const due = (m: Message) => this.dueBeside(message)(m);
    const isLater = (m: Message) => isAhead(m.versions, message.versions);
    if (this.kind === 'combine') return takingIn(asking((m) => !isLater(m) && !isHidden(m)));
    if (this.kind === 'withLatest')
      return isFirst ? takingIn(asking((m) => !isHidden(m), due)) : undefined;

    const winsTie = (m: Message) =>
      this.kind === 'merge' && m.order !== message.order ? m.order < message.order : !isFirst;
    const beats = (own: Message, m: Message) =>
      own.instant === m.instant &&
      (this.kind === 'merge' && own.order !== m.order ? own.order < m.order : isFirst);
    // What is fetched ahead keeps the order in which it would have come, unless that undoes a tie.
    const comesSooner = (m: Message) =>
      isAhead(message.versions, m.versions) ||
      (m.instant > message.instant && !isHidden(m) && !input.held.some((own) => beats(own, m)));
    const precedes = (m: Message) =>
      m.instant === message.instant ? winsTie(m) : now.place && !isLater(m) && comesSooner(m);
    if (this.kind !== 'switch') return Object.assign(asking(precedes), { sake: message.versions });
    if (isFirst) return asking((m) => precedes(m) && !input.held.some(this.dueBeside(m)));
    return asking(precedes, due);
  }

  /** Its values lead to no value of the join's. */
  isSilent(input: Input) {
    const isFirst = input === this.inputs[0];
    return this.kind === 'withLatest' ? !isFirst : this.kind === 'takeUntil' && isFirst;
  }

  isClearing(input: Input) {
    return this.clearing.some((each) => each.input === input && each.depth === now.depth);
  }

  other(input: Input) {
    return this.inputs[input === this.inputs[0] ? 1 : 0];
  }

  /** Passes on what the other input has that goes before `message`. */
  clear(input: Input, message: Message): Feed | undefined {
    const wants = this.rivals(input, message);
    const other = this.other(input);
    if (!wants || !other || (this.isClearing(other) && other.guards.includes(other))) return;
    this.clearing.push({ input, depth: now.depth });
    let blocker: Feed | undefined;
    while (!(blocker ??= this.ask(other, wants)) && !input.closed) {
      if (this.kind === 'combine' || this.isClearing(other) || !offers(other.held, wants)) break;
      // What follows from a later write of the batch reaches a share's subscribers with that write.
      const [next] = other.held;
      // In a merge, an earlier event keeps its place too.
      const isSooner =
        this.kind === 'merge' && now.place && isAhead(message.versions, next.versions);
      const isEarly =
        !this.isDue(next) && (isSooner || isToCome(next, now.feed?.running.at(-1)?.message));
      blocker = within({ place: isEarly ? next.place : now.place }, () =>
        this.release(other, false),
      );
    }
    this.clearing.pop();
    return blocker;
  }

  goFirst(input: Input, message: Message, takesIn: boolean) {
    if (input.starting || this.isClearing(input)) return;
    const wants = this.rivals(input, message);
    const other = this.other(input);
    const blocker = takesIn
      ? (this.ask(other, wants) ?? (offers(other.held, wants) ? 'stays' : undefined))
      : this.clear(input, message);
    if (this.pulling.length === 0) this.rest();
    return blocker;
  }

  /** A value sees the present, but for the subjects of which it has a later event behind it. */
  viewOf(input: Input): Versions | undefined {
    const [{ versions }, ...behind] = input.held;
    if (input.starting && now.view) return now.view;
    const later = behind.filter((m) => isAhead(m.versions, versions));
    const outrun = [...versions].filter(([hub, v]) => later.some((m) => m.versions.get(hub) > v));
    // A switch never goes back behind what it has shown.
    const shown = (hub: Hub) => (this.kind === 'switch' && this.taken.get(hub)) || 0;
    const limits = outrun.map(([hub, v]) => [hub, Math.max(v, shown(hub))] as const);
    return limits.length > 0 ? new Map(limits) : undefined;
  }

  release(input: Input, canWait: boolean): Feed | undefined {
    const [message] = input.held;
    const [isFirst, other] = [input === this.inputs[0], this.other(input)];
    const keepsStep = isFirst && /switch|withLatest/.test(this.kind);
    // A switch has done with an outer value once it has started the inner.
    const isSwitching = this.kind === 'switch' && isFirst;
    const isPassing = this.passing.at(-1) === input;
    // Rule 4: a write by hand overtakes in a merge, and stays ahead from there on.
    const underWay = this.running.at(-1)?.message;
    // It does not overtake an event of its own fan-out, whichever input has brought that.
    const isSequel =
      underWay &&
      (message.instant === underWay.instant || isAhead(message.versions, underWay.versions));
    const overtakes = message.overtakes && underWay && !isSequel;
    const staysBehind = isPassing ? !overtakes : this.kind === 'merge' && isSequel;
    const inLine = isSwitching ? !isPassing : staysBehind || this.kind === 'combine';
    if (!this.isSilent(input) && (inLine ? this.mustWait : this.wouldReenter)) {
      // When the switch then comes, amid the first values of its inner, is not fixed.
      if (isSwitching && other?.starting && now.strict) throw new Open();
      return this;
    }
    if (this.kind === 'combine' && canWait && this.world.expectsWrite(this)) throw new Open();
    if (this.kind === 'withLatest' && !isFirst && canWait) {
      const earlier = this.ask(other, (m) => isAhead(message.versions, m.versions), 'look');
      if (earlier) return earlier;
    }
    const isLater = (m: Message) => isAhead(m.versions, message.versions);
    const mayOutrun = () => other.held.length > 0 || this.ask(other, () => true, 'look');
    if (keepsStep && (this.kind === 'switch' || mayOutrun())) {
      const isNext = (m: Message) => isLater(m) && !input.held.some(isLater);
      const busy = this.ask(input, isNext, 'peek');
      const blocker = input.held.some(isLater) ? undefined : busy;
      // Their places may come while this value is still being passed on.
      for (const ahead of [this.kind === 'switch' && input.held[1], input.held.at(-1)])
        if (ahead && !this.isDue(ahead)) ahead.place.feed.waiters.push(() => this.flush());
      // A later event that is held up between operators may or may not come.
      if (blocker && (blocker.travelling || blocker.running.at(-1)?.depth !== now.depth))
        throw new Open();
      if (blocker || input.held[0] !== message) return blocker;
    }
    const asks = keepsStep && this.kind === 'withLatest';
    const view = asks ? (this.viewOf(input) ?? (canWait ? undefined : now.view)) : now.view;
    const blocker = within({ view }, () => this.clear(input, message));
    if (blocker || input.held[0] !== message) return blocker;
    if (this.kind !== 'combine') return this.pass(input);
    // Several values of the other input need this one's last, which may be yet to come.
    const hasSeveral = other.held.length > 1 && other.held[0].instant === other.held[1].instant;
    return this.combine(
      canWait && hasSeveral && now.feed?.out.end === input ? now.feed : undefined,
    );
  }

  /** Rule 1: one emission for all that is in step, and one more for each further value. */
  combine(unfinished?: Feed): Feed | undefined {
    const holding = this.inputs.filter(({ held }) => held.length > 0);
    const firstOf = (input: Input) => input.held[0];
    const isInTime = (input: Input) =>
      holding.every(
        ({ held: [m, next] }) =>
          !(next?.instant > m.instant && next.instant <= firstOf(input).instant),
      );
    // A value that has made two writes to the other input on its way goes with the last.
    const isOvertaken = (input: Input) =>
      holding.some(({ held: [m, next] }) => {
        const own = firstOf(input);
        const isBefore = next && this.arrived.indexOf(next) < this.arrived.indexOf(own);
        return isBefore && m.instant > own.instant && !isAhead(next.versions, own.versions);
      });
    const inTime = holding.filter(isInTime);
    const seeds = inTime.every(isOvertaken) ? inTime : inTime.filter((i) => !isOvertaken(i));
    const dues = (cut: Input[]) => {
      const shown = union(this.taken, ...cut.map((input) => firstOf(input).versions));
      return this.inputs.map((input) => {
        const own = cut.includes(input) ? firstOf(input) : undefined;
        const held = union(
          own && !input.latest ? new Map() : this.taken,
          own?.versions ?? new Map(),
        );
        return dueFor(own?.merged ? own.versions : held, shown, own?.merged);
      });
    };
    const isWhole = (cut: Input[]) =>
      dues(cut).every(
        (due, i) => !this.inputs[i].held.slice(+cut.includes(this.inputs[i])).some(due),
      );
    const earliest = seeds.filter((input) =>
      seeds.every((each) => {
        const [a, b] = [firstOf(each), firstOf(input)];
        return !isAhead(b.versions, a.versions) && a.instant >= b.instant;
      }),
    );
    const cut = [seeds, earliest.slice(0, 1)].find((c) => c.length && isWhole(c));
    // No result without a skip: the rules do not say which values go.
    if (!cut) throw new Open();
    const { length } = this.arrived;
    const blockers = dues(cut).map((due, i) => this.ask(this.inputs[i], due, 'peek'));
    if (this.arrived.length !== length) return this.combine(unfinished);
    if (blockers.some(Boolean) || unfinished) return blockers.find(Boolean) ?? unfinished;
    const all = cut.map((input) => (input.latest = input.held.shift()));
    const instant = Math.max(...all.map((m) => m.instant));
    const order = Math.min(...all.filter((m) => m.instant === instant).map((m) => m.order));
    this.taken = union(this.taken, ...all.map((m) => m.versions));
    this.emit({ value: null, versions: this.taken, instant, order });
  }

  emit(message: Message) {
    const [a, b] = this.inputs.map((input) => input?.latest);
    if (a && b)
      this.run(message, () => this.out.next({ ...message, value: `(${a.value} ${b.value})` }));
  }

  pass(input: Input): undefined {
    const view = this.viewOf(input);
    const message = (input.latest = input.held.shift());
    const isFirst = input === this.inputs[0];
    const versions = union(this.taken, message.versions);
    if (this.kind === 'switch' || (this.kind === 'withLatest' && !isFirst)) this.taken = versions;
    this.passing.push(input);
    if (this.kind === 'withLatest') {
      if (isFirst) this.emit({ ...message, versions, own: message.own ?? message.versions });
    } else if (this.kind === 'merge' || (this.kind === 'takeUntil' && !isFirst)) {
      const hasRivals = this.world.byHand > 0 || batch.size > 1;
      const merged =
        message.merged ?? (this.kind === 'merge' && hasRivals ? hubsAbove(input) : undefined);
      const overtakes =
        message.overtakes ||
        (this.kind === 'merge' && this.passing.at(-2) === this.other(input) && hasRivals);
      this.run(message, () => this.out.next({ ...message, merged, overtakes }));
    } else if (this.kind === 'takeUntil') {
      // What a completion does to a value that is under way is beyond this model.
      const { held, join } = this.out.end as Input;
      if (this.travelling || held?.length || join?.travelling) throw new Open();
      this.inputs.forEach((each) => this.close(each, message.instant));
    } else if (isFirst) {
      const inner = this.inputs[1];
      // What the old inner now never delivers, a join further down may have from elsewhere.
      if (inner && this.out.end.onward && this.world.byHand > 0) throw new Open();
      this.owes = inner !== undefined;
      this.close(inner, message.instant);
      const start = () =>
        this.input(1, (out) => this.startInner(out, { ...message, taken: versions }), true);
      this.run(message, () => within({ view }, start));
    } else {
      this.owes = false;
      this.emit({ ...message, versions });
    }
    this.passing.pop();
  }

  /** Rule 4: a write by hand does not bring forward the notifier of a `takeUntil`. */
  wantsAt(input: Input, wants: Wants & { takesIn?: number }): Wants {
    if (this.kind !== 'takeUntil' || input !== this.inputs[0] || !wants.takesIn) return wants;
    const keepsPlace = (m: Message) => m.instant < wants.takesIn && !wants.due?.(m);
    return Object.assign((m: Message) => !keepsPlace(m) && wants(m), wants);
  }

  isDue = (m: Message) => !m.place || m.place.feed.served >= m.place.index;

  flush(wants?: Wants): Feed | undefined {
    let blocker: Feed | undefined;
    while (!blocker) {
      const ready = this.inputs.filter(
        (input) => input && offers(input.held, wants ? this.wantsAt(input, wants) : this.isDue),
      );
      ready.sort((a, b) => this.arrived.indexOf(a.held[0]) - this.arrived.indexOf(b.held[0]));
      let [input] = ready;
      if (!input) break;
      if (this.kind === 'withLatest' && this.inputs[0].held.length > 0) input = this.inputs[0];
      if (!wants && !input.held.some(this.isDue)) break;
      if (wants && this.isDue(input.held[0])) throw new Open();
      const place = wants ? input.held[0].place : now.place;
      blocker = within({ place }, () => this.release(input, !wants));
    }
    if (blocker && blocker !== this) blocker.waiters.push(() => this.flush());
    if (!blocker) this.rest();
    return blocker;
  }

  rest() {
    for (const { held } of this.inputs.filter((input) => input?.held.length)) {
      if (!this.isDue(held[0])) held[0].place.feed.waiters.push(() => this.flush());
      else if (this.running.length === 0) later.push(() => this.flush());
    }
    if (this.waiters.length > 0 && this.running.length === 0 && this.world.isPulling())
      throw new Open();
    this.wake();
  }

  pull(wants: Wants, mode): Feed | undefined {
    if (this.travelling && wants(this.running.at(-1).message)) return this;
    if (this.running.some(({ overtakes }) => overtakes && wants.due?.(overtakes))) return this;
    if (this.pulling.at(-1) === now.depth) return;
    if (this.owes && wants.due && this.world.byHand > 0) throw new Open();
    const hasLedHere = this.running.at(-1)?.depth === now.depth;
    // What else a merge has comes after the value that has led to this pull.
    if (hasLedHere && mode === 'take' && this.kind === 'merge') {
      // But it comes before a later event of the same fan-out, and keeps its ties in an earlier write.
      const { versions, instant } = this.running.at(-1).message;
      const isEarlier = now.stuck && wants.since < instant;
      const waits = wants.sake && (isAhead(wants.sake, versions) || isEarlier);
      return waits ? this.pull(wants, 'peek') : wants.due && this.pull(wants.due, 'peek');
    }
    const isOwn = mode === 'peek' && hasLedHere;
    const holds = () =>
      this.inputs.some((input) => input && !this.isSilent(input) && offers(input.held, wants))
        ? this
        : undefined;
    const holdsAny = () => (this.inputs.some((input) => input?.held.length) ? this : undefined);
    const settle = () => (mode === 'look' || isOwn ? holds() : holdsAny() && this.flush(wants));
    let blocker = settle();
    for (const place of [0, 1]) {
      const input = this.inputs[place];
      if (input && this.isSilent(input) && (mode === 'look' || isOwn)) continue;
      const [above, own] = [
        input && this.ask(input, this.wantsAt(input, wants), isOwn ? 'look' : mode),
        settle(),
      ];
      blocker ??= above ?? own;
    }
    // A write by hand does not wait for what the value that has led to it has overtaken.
    const isWrittenFrom = this.kind === 'merge' && this.running.length > 0 && wants.takesIn;
    if (isWrittenFrom) return wants.due && this.pull(wants.due, 'peek');
    return blocker && isOwn ? this : blocker;
  }

  backlog() {
    return this.inputs.flatMap((input) => input?.held ?? []);
  }

  upstream() {
    return this.inputs.flatMap((input) => (input && !input.closed ? input.feeds : []));
  }

  isPending() {
    return this.travelling || this.inputs.some((input) => input?.held.length);
  }
}

class World {
  hubs: Hub[] = [];
  joins: Join[] = [];
  writers = new Set<Feed>();
  /** The writes by hand of this step. */
  byHand = 0;

  isPulling() {
    return this.joins.some(({ pulling }) => pulling.at(-1) === now.depth);
  }

  /** Rule 3: whether a subscriber that has written to one of its silent inputs may yet run. */
  expectsWrite(join: Join) {
    const above = (feeds: Feed[], throughWriters: boolean) => {
      const all = new Set(feeds);
      for (const feed of all) {
        for (const each of feed.upstream()) all.add(each);
        if (throughWriters) for (const each of writersOf([feed])) all.add(each);
      }
      return [...all];
    };
    const writersOf = (feeds: Feed[]) =>
      [...this.writers].filter(({ targets }) =>
        feeds.some((f) => f instanceof Tap && targets.has(f.hub)),
      );
    const silent = join.inputs.filter(({ held }) => held.length === 0);
    return writersOf(
      above(
        silent.flatMap(({ feeds }) => feeds),
        false,
      ),
    ).some((writer) => {
      const cone = above([writer], true);
      const mayRun = cone.some((feed) => feed.isPending()) || writer.targets.size > 1;
      return mayRun && !cone.includes(join);
    });
  }
}

/** Returns, for each step that the rules decide, all that its callbacks do, in order. */
export function interpret({ strict, fuel, nodes, steps }: Program): string[][] {
  const logs: string[][] = [];
  const world = new World();
  const { hubs } = world;
  let [count, left] = [0, 0];
  let log: string[];
  now = { depth: 0, strict };
  [pushes, later] = [[], []];

  const record = (id: number, instant = count + 1) =>
    hubs[id].events.push({
      ...{ value: ++count, instant, order: count },
      versions: new Map([[hubs[id], instant]]),
    });

  function writeByHand(id: number) {
    if (left-- <= 0) return false;
    const { feed } = now;
    if (feed) (world.writers.add(feed), feed.targets.add(hubs[id]));
    world.byHand++;
    const written = record(id);
    const cause = feed?.running.at(-1).message.instant;
    for (const push of pushes) if (isEarlyIn(push, cause)) push.early.add(count);
    const fresh = {
      place: undefined,
      view: undefined,
      depth: now.depth + 1,
      stuck: now.stuck || feed?.travelling,
    };
    const { length } = later;
    within(fresh, () => {
      hubs[id].push(written);
      // What waits for something outside this write stays on the list.
      for (let round = 0; round < 20; round++) later.splice(length).forEach((job) => job());
    });
    return true;
  }

  function subscribe(id: number, out: Out, cause: Message) {
    const { kind, inputs } = nodes[id];
    const to = (place: number) => (input: Out) => subscribe(inputs[place], input, cause);
    const through = (next: (message: Message) => unknown) => to(0)({ end: out.end, next });
    if (kind === 'odd') return through((m) => /[13579]\D*$/.test(`${m.value}`) && out.next(m));
    if (kind === 'writing') return through((m) => (writeByHand(inputs[1]), out.next(m)));
    if (kind in { subject: 1, behavior: 1 }) return hubs[id].subscribe(out, cause);
    if (kind.startsWith('share')) {
      const hub = (hubs[id] ??= new Hub(kind === 'shareReplay'));
      hub.subscribe(out, cause);
      if (hub.source) return;
      const end = (hub.source = { ...newEnd(), onward: hub });
      hub.connectingAt = now.depth;
      to(0)({ end, next: (message) => (end.arrivals++, hub.relay(message)) });
      hub.connectingAt = -1;
      return;
    }
    const join = new Join(kind, out, world, (input, outer) => subscribe(inputs[1], input, outer));
    world.joins.push(join);
    if (kind === 'withLatest') [1, 0].forEach((place) => join.input(place, to(place)));
    else if (kind === 'switch') join.input(0, to(0));
    else if (kind === 'merge') [0, 1].forEach((i) => out.end.closed || join.input(i, to(i)));
    else if (kind === 'combine') [0, 1].forEach((place) => join.input(place, to(place)));
    else if ((join.input(0, to(1)), !join.inputs[0].closed)) join.input(1, to(0), true);
  }

  function watch(name: string, node: number, target: number | null) {
    const end = newEnd();
    const next = ({ value }: Message) => {
      end.arrivals++;
      end.calls++;
      log.push(`${name} gets ${value}`);
      if (target !== null && writeByHand(target)) {
        log.push(`${name} has written`);
        if (hubs[target].replays) log.push(`${name} reads ${hubs[target].events.at(-1).value}`);
      }
      end.calls--;
    };
    subscribe(
      node,
      { end, next },
      { value: null, versions: new Map(), instant: count, order: count },
    );
  }

  nodes.forEach(({ kind, inputs }, id) => {
    if (inputs.length > 0) return;
    hubs[id] = new Hub(kind === 'behavior');
    if (kind === 'behavior')
      hubs[id].pushed = hubs[id].events.push({
        value: 0,
        versions: new Map(),
        instant: 0,
        order: 0,
      });
  });
  try {
    steps.forEach((step, i) => {
      log = [];
      // Earlier steps have reached everyone, so their versions tell nothing apart.
      for (const join of world.joins) Object.assign(join, { taken: new Map(), owes: false });
      for (const event of hubs.flatMap((hub) => hub.events))
        Object.assign(event, { versions: new Map(), own: undefined });
      world.byHand = 0;
      left = step.type === 'write' ? fuel : 0;
      if (step.type === 'subscribe') {
        watch(`s${i}`, step.node, step.target);
      } else {
        const instant = count + 1;
        const written = step.sources.map((id) => record(id, instant));
        step.sources.forEach((id, k) => {
          Object.assign(batch, { instant, position: instant + k, size: step.sources.length });
          hubs[id].push(written[k]);
        });
      }
      while (later.length > 0) later.shift()();
      logs.push(log);
    });
  } catch (error) {
    if (!(error instanceof Open)) throw error;
  }
  return logs;
}
