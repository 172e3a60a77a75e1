/**
 * The laws as plain functions. Time is a row of instants, one for each write or batch. In each, a
 * stream is the list of its events, computed from the whole lists of its inputs: no glitch can be.
 */
import {
  followsHand,
  HAND_MADE,
  mix,
  SOURCES,
  type Change,
  type Program,
  type Turn,
} from './program';
import { RULES, type Listen, type Rule } from './rules';

/** A value, and the earliest and the latest write of the batch that it may follow from. */
interface Event {
  value: number;
  from: number;
  to: number;
}

/** One subscription: what it emits while it is made, and what it emits in an instant. */
interface Run {
  start(cause: Event): Event[];
  step(): Event[];
}

/** What one step should do. Each entry is a call of user code, with its arguments. */
export interface Outcome {
  /** For each subscriber and effect that was called, its values in order. */
  seen: Record<string, string[]>;
  /** The calls of projectors, by subscriber, in no particular order. */
  calls: Record<string, string[]>;
  /** The settled value of each signal. */
  values: number[];
  /** A subscriber that is ended in mid-turn may get any first part of its due. */
  cutShort: string | null;
}

/** Stands for a read that shows the writes made by hand so far, and none that is yet to come. */
export const SO_FAR = 'the writes so far';

/** The laws leave open what happens here, so the program is checked up to this step. */
class Unspecified extends Error {}

const withValue = (event: Event, value: number) => ({ ...event, value });

/** Whether `a` is of a later write than `b`. */
function isLater(a: Event, b: Event) {
  if (a.from > b.to) return true;
  if (a.to <= b.from) return false;
  throw new Unspecified();
}

function inWriteOrder(left: Event[], right: Event[]) {
  const merged = [];
  const [a, b] = [[...left], [...right]];
  while (a.length && b.length) merged.push((isLater(a[0], b[0]) ? b : a).shift());
  return [...merged, ...a, ...b];
}

/** The nodes whose present value a change asks for. */
const needs = (change: Change) =>
  change.type === 'subscribe' ? [change.node] : change.type === 'effect' ? change.inputs : [];

export function predict({ nodes, bystanders, steps }: Program): Outcome[] {
  const values: number[] = [];
  const events: Event[][] = nodes.map(() => []);
  const feeds: Run[] = [];
  const finished = new Set<number>();
  const watchers = [];
  let instant = 0;
  /** Counts subscriptions made in mid-batch to a stream that a later write of it reaches. */
  let awaited = 0;
  let outcome: Outcome = { seen: {}, calls: {}, values, cutShort: null };
  const outside = { value: 0, from: 0, to: 0 };

  /** Whether a write made by hand reaches this node in the present instant. */
  const movesByHand = (id: number): boolean =>
    (HAND_MADE.includes(nodes[id].kind) && writtenByHand.has(id)) ||
    nodes[id].inputs.some(movesByHand);
  const writtenByHand = new Set<number>();
  const moves = (id: number): boolean =>
    id in feeds || nodes[id].inputs.length === 0
      ? events[id].length !== 0
      : nodes[id].inputs.some(moves);
  /** Whether a `withLatestFrom` in this pipeline may need a result before its writer has run. */
  const mayAskEarly = (id: number): boolean => {
    const { kind, inputs } = nodes[id];
    if (kind === 'withLatest' && moves(inputs[0]) && movesByHand(inputs[1])) return true;
    return !(id in feeds) && inputs.some(mayAskEarly);
  };

  function tap(id: number): Run {
    const replays = !['subject', 'share', 'publish', 'hot'].includes(nodes[id].kind);
    let joined: { instant: number; cause: Event };
    return {
      start(cause) {
        joined = { instant, cause };
        if (!replays && events[id].some((event) => event.to > cause.from)) awaited++;
        return replays && values[id] !== undefined ? [withValue(cause, values[id])] : [];
      },
      step() {
        if (joined.instant !== instant) return events[id];
        return replays ? [] : events[id].filter((event) => isLater(event, joined.cause));
      },
    };
  }

  /** An inner that starts in mid-batch may or may not count its replay as tied with later writes. */
  function startInner(inner: Run, cause: Event) {
    const before = awaited;
    const replay = inner.start(cause);
    if (replay.length !== 0 && awaited !== before) throw new Unspecified();
    return replay;
  }

  /** Hands `rule` the events of its inputs by the order of the writes, and then of the inputs. */
  function inOrder(rule: Rule, input: (place: number, isOwn: boolean) => Run, call): Run {
    type Listener = { source: Run; hear: (value: number) => void; due: Event[]; rank: number };
    let listeners: Listener[] = [];
    let [output, now, stepping, ranks]: [Event[], Event, boolean, number] = [[], null, false, 0];
    const listen: Listen = (place, hear, { isOwn = true, once = false, rank = ++ranks } = {}) => {
      const stop = () => void (listeners = listeners.filter((each) => each !== listener));
      const listener: Listener = {
        source: input(place, isOwn),
        hear: (value) => (once && stop(), hear(value)),
        due: [],
        rank,
      };
      listeners = [...listeners, listener].sort((a, b) => a.rank - b.rank);
      for (const { value } of startInner(listener.source, now)) {
        if (listeners.includes(listener)) listener.hear(value);
      }
      if (stepping) listener.due = [...listener.source.step()];
      return stop;
    };
    return {
      start(cause) {
        [output, now, stepping] = [[], cause, false];
        const before = awaited;
        rule(listen, (value) => output.push(withValue(now, value)), call);
        if (awaited !== before) throw new Unspecified();
        return output;
      },
      step() {
        [output, stepping] = [[], true];
        for (const listener of listeners) listener.due = [...listener.source.step()];
        for (let waiting; (waiting = listeners.filter(({ due }) => due.length)).length;) {
          const first = waiting.reduce((a, b) => (isLater(a.due[0], b.due[0]) ? b : a));
          now = first.due.shift();
          first.hear(now.value);
        }
        return output;
      },
    };
  }

  /** @param label Whose calls these are; `null` where the laws do not say whether they are made. */
  function run(id: number, label: string | null): Run {
    const { kind, inputs } = nodes[id];
    const input = (place: number, owner = label) => run(inputs[place], owner);
    const call = (...args: number[]) => {
      if (label !== null) (outcome.calls[label] ??= []).push(`n${id}(${args})`);
      return mix(id, args);
    };
    /** An operator whose rule is the same while it is subscribed and in an instant. */
    const operator = (rule: (read: (run: Run) => Event[], starting: boolean) => Event[]): Run => ({
      start(cause) {
        const before = awaited;
        let replayed = kind === 'diamond';
        const read = (source: Run) => {
          const list = source.start(cause);
          replayed ||= list.length !== 0 && inputs.length > 1 && kind !== 'merge';
          return list;
        };
        const result = rule(read, true);
        // A join made in mid-batch may or may not count its replays as tied with later writes.
        if (replayed && awaited !== before) throw new Unspecified();
        return result;
      },
      step: () => rule((source) => source.step(), false),
    });
    const each = (rule: (value: number) => number[], source = input(0)) =>
      operator((read) => read(source).flatMap((e) => rule(e.value).map((v) => withValue(e, v))));
    let latest: number;
    let done = false;

    switch (kind) {
      case 'map':
        return each((value) => [call(value)]);
      case 'filter':
        return each((value) => (call(value) % 3 ? [value] : []));
      case 'scan':
        return each((value) => [(latest = call(latest ?? 0, value))]);
      case 'distinct':
        return each((value) => (value === latest ? [] : [(latest = value)]));
      case 'twice':
        return each((value) => [value, call(value)]);
      case 'lookUp':
        return each((value) => [call(value, values[inputs[1]])]);
      case 'diamond': {
        const source = input(0);
        return operator((read, starting) =>
          read(source)
            .slice(starting ? -1 : 0)
            .map((e) => withValue(e, call(e.value, mix(id, [e.value])))),
        );
      }
      case 'refCounted': {
        const source = input(0, null);
        return operator((read) => read(source));
      }
      case 'combine':
      case 'combine3': {
        const sources = inputs.map((_, place) => input(place));
        const row = inputs.map(() => undefined);
        return operator((read, starting) => {
          const lists = sources.map(read);
          const all = lists.flat();
          lists.forEach((list, place) => (row[place] = list.at(-1)?.value ?? row[place]));
          if (all.length === 0 || row.includes(undefined)) return [];
          const from = Math.min(...all.map((e) => e.from));
          const to = Math.max(...all.map((e) => e.to));
          const several = lists.filter((list) => list.length > 1);
          if (!starting && several.length > 1) throw new Unspecified();
          const leader = starting ? lists.at(-1) : (several[0] ?? lists.find((l) => l.length));
          return leader.map(({ value }) => {
            row[lists.lastIndexOf(leader)] = value;
            return { value: call(...row), from, to };
          });
        });
      }
      case 'withLatest': {
        const [source, other] = [input(0), input(1)];
        return operator((read) => {
          latest = read(other).at(-1)?.value ?? latest;
          const list = read(source);
          // It waits for no writer, so as on RxJS the order of subscription decides.
          if (list.length !== 0 && movesByHand(inputs[1])) throw new Unspecified();
          return latest === undefined ? [] : list.map((e) => withValue(e, call(e.value, latest)));
        });
      }
      case 'merge': {
        const [a, b] = [input(0), input(1)];
        return operator((read, starting) =>
          starting ? [...read(a), ...read(b)] : inWriteOrder(read(a), read(b)),
        );
      }
      case 'race': {
        let rivals = [input(0, null), input(1, null)];
        return operator((read, starting) => {
          const [a, b = []] = rivals.map(read);
          if (a.length + b.length === 0) return [];
          const second = !a.length || (!starting && b.length !== 0 && isLater(a[0], b[0]));
          rivals = [rivals[second ? 1 : 0]];
          return second ? b : a;
        });
      }
      case 'takeUntil': {
        const [source, stop] = [input(0), input(1, null)];
        return operator((read) => {
          done ||= read(stop).length !== 0;
          return done ? [] : read(source);
        });
      }
      case 'skipUntil': {
        const [source, go] = [input(0), input(1, null)];
        return operator((read) => {
          done ||= read(go).length !== 0;
          return read(source).filter(() => done);
        });
      }
      case 'sample':
      case 'buffer':
      case 'window': {
        const [source, edges] = [input(0), input(1)];
        const kept: number[] = [];
        return operator((read) => {
          kept.push(...read(source).map((e) => e.value));
          return read(edges).flatMap((e) => {
            const taken = kept.splice(0);
            return (kind === 'sample' ? taken.slice(-1) : [call(...taken)]).map((v) =>
              withValue(e, v),
            );
          });
        });
      }
      case 'switch':
      case 'later': {
        const outer = input(0);
        let inner: Run | null = null;
        return operator((read, starting) => {
          const replays = read(outer).flatMap((e) => {
            if (kind === 'later' && inner) return [];
            inner = input(kind === 'later' ? 1 : 1 + (call(e.value) % 2));
            return inner.start(e);
          });
          return starting || !inner ? replays : [...replays, ...inner.step()];
        });
      }
      case 'groups':
      case 'published':
        return each((value) => [call(value, mix(id, [value]))]);
      case 'windowCount': {
        const kept: number[] = [];
        return each((value) => (kept.push(value) === 2 ? [call(...kept.splice(0))] : []));
      }
      case 'groupBeside': {
        const source = input(0);
        const groups = new Map<number, { other: Run; latest?: number }>();
        const hear = (group, list: Event[]) => (group.latest = list.at(-1)?.value ?? group.latest);
        return operator((read, starting) => {
          const list = read(source);
          if (!starting) for (const group of groups.values()) hear(group, group.other.step());
          return list.flatMap((e) => {
            let group = groups.get(e.value % 2);
            if (group === undefined) {
              groups.set(e.value % 2, (group = { other: input(1, null) }));
              hear(group, startInner(group.other, e));
              if (!starting) hear(group, group.other.step());
            }
            return group.latest === undefined ? [] : [withValue(e, call(e.value, group.latest))];
          });
        });
      }
      default:
        if (!(kind in RULES)) return tap(id);
        return inOrder(RULES[kind], (place, isOwn) => input(place, isOwn ? label : null), call);
    }
  }

  /** Moves a shared stream or a signal to the present instant. */
  function advance(id: number, incoming: Event[], wholeBatch: Event) {
    const { kind, inputs } = nodes[id];
    const args = inputs.map((i) => values[i]);
    const last = incoming.at(-1)?.value ?? values[id];
    const settle = (value: number) => {
      events[id] = value === values[id] ? [] : [withValue(wholeBatch, value)];
      values[id] = value;
    };
    if (kind === 'derived' || kind === 'select') return settle(mix(id, args));
    if (kind === 'branching') return settle(mix(id, [args[0], args[1 + (args[0] % 2)]]));
    if (kind === 'hold' || kind === 'toState') return settle(last ?? 0);
    if (kind === 'fold') {
      return settle(incoming.reduce((sum, e) => mix(id, [sum, e.value]), values[id] ?? 0));
    }
    // Joins take a fan-out's events one by one. The test of bursts covers that.
    if (incoming.length > 1 && instant !== 0) throw new Unspecified();
    events[id] = incoming;
    values[id] = kind === 'toBehavior' ? (last ?? 0) : last;
  }

  const see = (label: string, value: string) => (outcome.seen[label] ??= []).push(value);

  function apply(change: Change, cause: Event | null) {
    const label = `w${watchers.length}`;
    if (change.type === 'leave') {
      const watcher = watchers[change.watcher % watchers.length];
      watcher.leaving = true;
      outcome.cutShort = watcher.label;
    } else if (change.type === 'effect') {
      const look = () => see(label, String(change.inputs.map((i) => values[i])));
      const step = () => (change.inputs.some((i) => events[i].length) && look(), []);
      watchers.push({ label, step });
      look();
    } else {
      const source = run(change.node, label);
      const show = (list: Event[]) => {
        const beside = followsHand(nodes, change.reads) ? SO_FAR : values[change.reads];
        for (const { value } of list) see(label, `${value} beside ${beside}`);
        return list;
      };
      watchers.push({ label, step: () => show(source.step()) });
      show(source.start(cause ?? outside));
      if (cause) show(source.step());
    }
  }

  function write({ writes, meanwhile }: Turn) {
    instant++;
    nodes.forEach(({ kind }, id) => {
      if (SOURCES.includes(kind)) {
        const place = writes.findIndex(([source]) => source === id);
        const value = writes[place]?.[1];
        const silent = place < 0 || finished.has(id) || (kind === 'state' && value === values[id]);
        events[id] = silent ? [] : [{ value, from: place, to: place }];
        if (!silent) values[id] = value;
        if (!silent && kind === 'async') finished.add(id);
      } else if (id in feeds) {
        const incoming = feeds[id]?.step() ?? [];
        // Nothing can foresee the first write that a subscriber makes.
        if (unwritten.has(id) && incoming.length) throw new Unspecified();
        if (incoming.length) writtenByHand.add(id);
        advance(id, incoming, { value: 0, from: 0, to: writes.length - 1 });
      }
    });
    if (bystanders.some(mayAskEarly)) throw new Unspecified();
    const results = watchers.map((watcher) => (watcher.left ? [] : watcher.step()));
    const trigger = meanwhile && results[meanwhile.watcher % results.length][0];
    if (trigger) {
      // A newcomer waits for no writer either.
      if (needs(meanwhile.change).some(movesByHand)) throw new Unspecified();
      apply(meanwhile.change, trigger);
    }
    events.fill([]);
    writtenByHand.clear();
  }

  const unwritten = new Set<number>();
  nodes.forEach(({ kind, inputs }, id) => {
    if (kind === 'behavior' || kind === 'state') values[id] = 0;
    if (['derived', 'branching', 'select'].includes(kind)) feeds[id] = null;
    if (/^(share|shareReplay|publish|publishReplay|hot|hold|fold|toBehavior|toState)$/.test(kind)) {
      feeds[id] = run(inputs[0], `n${id}`);
    }
    if (!(id in feeds)) return;
    const incoming = feeds[id]?.start(outside) ?? [];
    if (kind.startsWith('to') && incoming.length === 0) unwritten.add(id);
    advance(id, incoming, outside);
  });

  const outcomes = [{ ...outcome, values: [...values] }];
  try {
    for (const step of steps) {
      outcome = { seen: {}, calls: {}, values, cutShort: null };
      if (step.type === 'write') write(step);
      else apply(step, null);
      for (const watcher of watchers) watcher.left = watcher.leaving;
      outcomes.push({ ...outcome, values: [...values] });
    }
  } catch (error) {
    if (!(error instanceof Unspecified)) throw error;
  }
  return outcomes;
}
