/**
 * The rules of order in docs/guarantee.md as a plain interpreter. It shares no code with the engine
 * or with RxJS, keeps every event for ever, and searches the whole graph whenever it needs to know.
 *
 * Every write is an *instant*, and so is a batch. A *hub* keeps its events in a list, and each *tap*
 * has a cursor into that. A *join* holds what arrives until it has asked its other inputs.
 */
import type { Program } from './program';

/** The rules leave open what a join skips here, so the program is judged up to this step. */
export class Open extends Error {}

interface Message {
  value: unknown;
  /** The instants of which it brings news. */
  instants: number[];
  /** The number of its write, which orders the writes of a batch. */
  order: number;
  /** If it was fetched ahead: the tap and event at whose place it would have come. */
  place?: { feed: Feed; index: number };
}

type Wants = (message: Message) => boolean;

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
const first = ({ instants }: Message) => Math.min(...instants);
const last = ({ instants }: Message) => Math.max(...instants);

/** What is running: the pull, if any, and how many writes by hand are being delivered. */
let now: { place?: Message['place']; horizon: number; depth: number; feed?: Feed; strict: boolean };

/** The instant of the step, and which of its writes is being delivered. */
const batch = { instant: 0, position: 0 };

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
  running: { message: Message; arrivals: number; depth: number }[] = [];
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

  /** Its present value is still between operators. */
  get travelling() {
    return this.running.at(-1)?.arrivals === this.out.end.arrivals;
  }

  /** Rule 2: a new value waits for that one, and for a running callback of a strict subject. */
  get mustWait() {
    return this.travelling || (now.strict && this.running.length > 0 && this.out.end.calls > 0);
  }

  run(message: Message, work: () => void) {
    this.running.push({ message, arrivals: this.out.end.arrivals, depth: now.depth });
    within({ feed: this }, work);
    this.running.pop();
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

class Hub {
  events: Message[] = [];
  taps: Tap[] = [];
  pushed = 0;
  source?: End;
  connecting = false;

  constructor(readonly replays: boolean) {}

  /** Rule 2: a push inside a push starts over, so everyone first catches up on the present value. */
  push(count = this.events.length) {
    while (this.pushed < count) {
      const index = this.pushed + 1;
      for (const tap of this.taps) if (this.pushed < index) tap.serve(index);
      this.pushed = Math.max(this.pushed, index);
    }
  }

  /** What a pull has brought, the other subscribers get at its place. */
  relay(message: Message) {
    const count = this.events.push({ ...message, place: undefined });
    const { place } = now;
    if (!place || this.connecting) return this.push();
    const atPlace = () =>
      place.feed.served >= place.index ? this.push(count) : place.feed.waiters.push(atPlace);
    if (place.feed.served >= place.index) throw new Open();
    atPlace();
  }

  /** What is on its way counts as past. The replay is the latest value that the newcomer may see. */
  subscribe(out: Out, cause: Message) {
    const isToCome = (m: Message) =>
      last(m) === last(cause)
        ? m.order > cause.order
        : last(m) === batch.instant && m.order > batch.position;
    const isPast = (m: Message) => (this.replays ? first(m) <= now.horizon : !isToCome(m));
    if (pull(this.source, isPast)) throw new Open();
    const tap = new Tap(this, out, this.events.findLastIndex(isPast) + 1);
    if (tap.cursor < this.pushed) throw new Open();
    this.taps.push(tap);
    const replay = this.replays && this.events[tap.cursor - 1];
    if (!replay) return;
    if (last(replay) > now.horizon) throw new Open();
    // A switch further down must not get a write through a replay that its outer input lacks.
    const brings = (m: Message) => first(m) < first(cause) && first(m) >= first(replay);
    if (out.end.guards.some((input) => !input.starting && input.join.lacks(brings)))
      throw new Open();
    tap.deliver({ ...cause, value: replay.value, place: undefined });
    tap.serve(tap.cursor);
  }
}

class Tap extends Feed {
  due = 0;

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

  deliver(message: Message) {
    this.run(message, () => this.out.next(message));
  }

  /** Reads one event, after whatever may end this subscription has had its turn. */
  read(takesIn = false): Feed | 'stays' | undefined {
    const [message] = this.unread;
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
      this.wake();
      if (this.cursor >= due || this.out.end.closed) return;
      const blocker = this.read() as Feed;
      if (blocker && blocker !== this) blocker.waiters.push(() => this.serve(0));
      if (blocker) return;
    }
  }

  pull(wants: Wants & { takesIn?: number }, mode) {
    const above = pull(this.hub.source, wants, mode);
    if (this.travelling && wants(this.running.at(-1).message)) return above ?? this;
    while (this.unread.some(wants)) {
      const isOwn = mode === 'peek' && this.running.at(-1)?.depth === now.depth;
      if (mode === 'look' || isOwn) return above ?? this;
      const takesIn = last(this.unread.at(-1)) < wants.takesIn;
      const place = { feed: this, index: this.cursor + 1 };
      const { pushed } = this.hub;
      const blocker = within({ place }, () => this.read(takesIn));
      if (this.hub.pushed !== pushed || place.index <= pushed) throw new Open();
      if (blocker) return blocker === 'stays' ? above : (above ?? blocker);
    }
    return above;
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
  clearing: Input[] = [];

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
    const horizon = Math.max(now.horizon, last(message));
    if (this.kind !== 'switch' && this.clear(input, message, horizon)) throw new Open();
    if (input.held[0] !== message) return;
    if (this.kind === 'combine') this.combine(horizon);
    else this.pass(input);
  }

  close(input: Input | undefined) {
    if (!input) return;
    input.closed = true;
    input.held = [];
    for (const feed of input.feeds)
      if (feed instanceof Join) feed.inputs.forEach((i) => feed.close(i));
  }

  ask(input: Input, wants: Wants, mode: 'take' | 'peek' | 'look' = 'take') {
    this.pulling.push(now.depth);
    const blocker = pull(input, wants, mode);
    this.pulling.pop();
    return blocker;
  }

  /** Whether the outer input of a switch has such a message to come. */
  lacks(wants: Wants) {
    const [outer] = this.inputs;
    return this.kind === 'switch' && (outer.held.some(wants) || this.ask(outer, wants, 'look'));
  }

  /** Which messages of the other input go before `message`. */
  rivals(input: Input, message: Message, horizon: number): Wants | undefined {
    const isFirst = input === this.inputs[0];
    const tied = (m: Message) => last(m) === last(message);
    if (this.kind === 'merge') {
      return (m) => tied(m) && (m.order < message.order || (m.order === message.order && !isFirst));
    }
    if (this.kind === 'takeUntil' && !isFirst) return tied;
    if (this.kind === 'switch' && !isFirst) {
      return (m) => last(m) >= first(message) && first(m) <= last(message);
    }
    // Rule 4: these two take in all that came before, also the write that caused a write by hand.
    if (this.kind === 'combine' || (this.kind === 'withLatest' && isFirst)) {
      return Object.assign((m: Message) => first(m) <= horizon, { takesIn: last(message) });
    }
  }

  other(input: Input) {
    return this.inputs[input === this.inputs[0] ? 1 : 0];
  }

  /** Passes on what the other input has that goes before `message`. */
  clear(input: Input, message: Message, horizon: number): Feed | undefined {
    const wants = this.rivals(input, message, horizon);
    const other = this.other(input);
    if (!wants || !other) return;
    this.clearing.push(input);
    let blocker: Feed | undefined;
    while (!(blocker ??= this.ask(other, wants)) && !input.closed) {
      if (this.kind === 'combine' || this.clearing.includes(other) || !other.held.some(wants))
        break;
      blocker = this.release(other, false);
    }
    this.clearing.pop();
    return blocker;
  }

  goFirst(input: Input, message: Message, takesIn: boolean) {
    if (input.starting || this.clearing.includes(input)) return;
    const wants = this.rivals(input, message, now.horizon);
    const other = this.other(input);
    const blocker = takesIn
      ? (this.ask(other, wants) ?? (other.held.some(wants) ? 'stays' : undefined))
      : this.clear(input, message, now.horizon);
    if (this.pulling.length === 0) this.rest();
    return blocker;
  }

  /** A value sees the present, unless a later write has brought another behind it. */
  horizonOf(input: Input) {
    const [message, ...behind] = input.held;
    const next = behind.find((m) => last(m) > last(message));
    if (next && first(next) <= last(message)) throw new Open();
    return Math.min(Math.max(now.horizon, last(message)), next ? first(next) - 1 : Infinity);
  }

  release(input: Input, canWait: boolean): Feed | undefined {
    const [message] = input.held;
    const [isFirst, other] = [input === this.inputs[0], this.other(input)];
    const isSilent = this.kind === 'withLatest' ? !isFirst : this.kind === 'takeUntil' && isFirst;
    const keepsStep = this.kind === 'combine' || (isFirst && /switch|withLatest/.test(this.kind));
    if (keepsStep && this.world.stuck.length > 0 && this.kind === 'switch') throw new Open();
    const inLine =
      this.passing.at(-1) === input ||
      this.kind === 'combine' ||
      (keepsStep && this.kind === 'switch');
    if (
      !isSilent &&
      (inLine ? this.mustWait : this.mustWait && this.out.end.calls > 0 && now.strict)
    ) {
      return this;
    }
    if (this.kind === 'combine' && canWait && this.world.expectsWrite(this)) throw new Open();
    if (this.kind === 'withLatest' && !isFirst && canWait) {
      const earlier = this.ask(other, (m) => last(m) < first(message), 'look');
      if (earlier) return earlier;
    }
    let horizon = Math.max(now.horizon, last(message));
    if (keepsStep) {
      const later = (m: Message) => last(m) > last(message) && first(m) <= now.horizon;
      const blocker = input.held.some(later) ? undefined : this.ask(input, later, 'peek');
      const ahead = input.held.at(-1);
      if (ahead && !this.isDue(ahead)) ahead.place.feed.waiters.push(() => this.flush());
      if (blocker || input.held[0] !== message) return blocker;
      horizon = this.horizonOf(input);
    }
    const blocker = within({ horizon }, () => this.clear(input, message, horizon));
    if (blocker || input.held[0] !== message) return blocker;
    if (this.kind === 'combine') return this.combine(horizon);
    within({ horizon: this.kind === 'switch' ? horizon : now.horizon }, () => this.pass(input));
  }

  /** Rule 1: one emission for all that is in step, and one more for each further value. */
  combine(horizon: number) {
    const holding = this.inputs.filter(({ held }) => held.length > 0);
    horizon = Math.min(horizon, ...holding.map((input) => this.horizonOf(input)));
    const parts = holding.map(({ held }) => held.filter((m) => first(m) <= horizon));
    const all = parts.flat();
    if (all.some((m) => last(m) > horizon)) throw new Open();
    if (parts.some((part) => part.length > 1)) throw new Open();
    holding.forEach((input, i) => parts[i].length && (input.latest = input.held.shift()));
    const instants = all.flatMap((m) => m.instants);
    const order = Math.min(
      ...all.filter((m) => last(m) === Math.max(...instants)).map((m) => m.order),
    );
    this.emit({ ...all[0], instants, order });
    return undefined;
  }

  emit(message: Message) {
    const [a, b] = this.inputs.map((input) => input?.latest);
    if (a && b)
      this.run(message, () => this.out.next({ ...message, value: `(${a.value} ${b.value})` }));
  }

  pass(input: Input) {
    const message = (input.latest = input.held.shift());
    const isFirst = input === this.inputs[0];
    this.passing.push(input);
    if (this.kind === 'combine' || (this.kind === 'withLatest' && isFirst)) {
      this.emit(message);
    } else if (this.kind === 'merge' || (this.kind === 'takeUntil' && !isFirst)) {
      this.run(message, () => this.out.next(message));
    } else if (this.kind === 'takeUntil') {
      this.inputs.forEach((each) => this.close(each));
    } else if (this.kind === 'switch' && isFirst) {
      const inner = this.inputs[1];
      const skips =
        inner && (inner.starting || this.ask(inner, (m) => last(m) < first(message), 'look'));
      if (skips && this.out.end.onward) throw new Open();
      this.close(inner);
      this.run(message, () => this.input(1, (out) => this.startInner(out, message), true));
    } else if (this.kind === 'switch') {
      // Rule 4: a write by hand passes, although its cause is yet to reach the outer input.
      if (this.lacks((m) => last(m) < first(message)) && this.out.end.onward) throw new Open();
      this.emit(message);
    }
    this.passing.pop();
  }

  isDue = (m: Message) => !m.place || m.place.feed.served >= m.place.index;

  flush(wants?: Wants): Feed | undefined {
    let blocker: Feed | undefined;
    while (!blocker) {
      const ready = this.inputs.filter((input) => input?.held.some(wants ?? this.isDue));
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
      else if (this.running.length === 0) this.world.later.push(() => this.flush());
    }
    if (this.waiters.length > 0 && this.running.length === 0 && this.world.isPulling())
      throw new Open();
    this.wake();
  }

  pull(wants: Wants, mode): Feed | undefined {
    if (this.travelling && wants(this.running.at(-1).message)) return this;
    if (this.pulling.at(-1) === now.depth) return;
    const isOwn = mode === 'peek' && this.running.at(-1)?.depth === now.depth;
    const holds = () => (this.inputs.some((input) => input?.held.some(wants)) ? this : undefined);
    const settle = () => (mode === 'look' || isOwn ? holds() : holds() && this.flush(wants));
    let blocker = settle();
    for (const place of [0, 1]) {
      const input = this.inputs[place];
      const [above, own] = [input && this.ask(input, wants, isOwn ? 'look' : mode), settle()];
      blocker ??= above ?? own;
    }
    return blocker && isOwn ? this : blocker;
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
  /** What is left for the end of the step. */
  later: (() => void)[] = [];
  /** The feeds whose operators have made the writes that are being delivered. */
  stuck: Feed[] = [];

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
  now = { horizon: Infinity, depth: 0, strict };

  const record = (id: number, instant = count + 1) =>
    hubs[id].events.push({ value: ++count, instants: [instant], order: count });

  function writeByHand(id: number) {
    if (left-- <= 0) return false;
    const { feed } = now;
    if (feed) (world.writers.add(feed), feed.targets.add(hubs[id]));
    const stuck = feed?.travelling && feed.out.end.onward;
    if (stuck) world.stuck.push(feed);
    const written = record(id);
    const fresh = { place: undefined, horizon: Infinity, depth: now.depth + 1 };
    within(fresh, () => hubs[id].push(written));
    if (stuck) world.stuck.pop();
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
      hub.connecting = true;
      to(0)({ end, next: (message) => (end.arrivals++, hub.relay(message)) });
      hub.connecting = false;
      return;
    }
    const join = new Join(kind, out, world, (input, outer) => subscribe(inputs[1], input, outer));
    world.joins.push(join);
    if (kind === 'withLatest') [1, 0].forEach((place) => join.input(place, to(place)));
    else if (kind === 'switch') join.input(0, to(0));
    else if (kind !== 'takeUntil') [0, 1].forEach((place) => join.input(place, to(place)));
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
    subscribe(node, { end, next }, { value: null, instants: [count], order: count });
  }

  nodes.forEach(({ kind, inputs }, id) => {
    if (inputs.length > 0) return;
    hubs[id] = new Hub(kind === 'behavior');
    if (kind === 'behavior')
      hubs[id].pushed = hubs[id].events.push({ value: 0, instants: [0], order: 0 });
  });
  try {
    steps.forEach((step, i) => {
      log = [];
      left = step.type === 'write' ? fuel : 0;
      if (step.type === 'subscribe') {
        watch(`s${i}`, step.node, step.target);
      } else {
        const instant = count + 1;
        const written = step.sources.map((id) => record(id, instant));
        step.sources.forEach((id, k) => {
          Object.assign(batch, { instant, position: instant + k });
          hubs[id].push(written[k]);
        });
      }
      while (world.later.length > 0) world.later.shift()();
      logs.push(log);
    });
  } catch (error) {
    if (!(error instanceof Open)) throw error;
  }
  return logs;
}
