/** Runs a program on a library, and compares each step with the oracle's outcome. */
import assert from 'node:assert/strict';
import { batch, derived, effect, hot, state } from 'rx-lockstep';
import { fold, hold, select } from 'rx-lockstep/operators';
import { Subscription } from 'rxjs';
import { predict, SO_FAR, type Outcome } from './oracle';
import { followsHand, isSignal, mix, type Change, type Program, type Turn } from './program';

type Log = Record<string, string[]>;

interface Variation {
  /** The library for one operator, where that differs from the program's. */
  libraryOf?: (id: number) => unknown;
  /** Called in every projector and subscriber of the bystanders, with what would end them all. */
  disturb?: (bystanders: Subscription) => void;
  /** Sends all the writes, which must be to one `Subject`, in a single turn. */
  burst?: 'batch' | 'array';
}

const BYSTANDER = 'bystander';

/** @param library `rxjs`, or the drop-in. */
export function check(library, program: Program, { libraryOf, disturb, burst }: Variation = {}) {
  const rx = library;
  const { nodes, steps, bystanders } = program;
  const outcomes = predict(program);
  const shared = [];
  const watchers = [];
  const onlookers = new Subscription();
  const arrays = new rx.Subject();
  let seen: Log = {};
  let calls: Log = {};
  let derivations: { id: number; args: number[] }[] = [];
  const lastWritten: number[] = [];
  let meanwhile: { label: string; change: Change } | null = null;

  /** The oracle knows no completion, so a stream that has ended just falls silent. */
  const endless = rx.concatWith(rx.NEVER);

  function stream(id: number, label: string | null) {
    const { kind, inputs } = nodes[id];
    if (id in shared) return kind === 'async' ? shared[id].pipe(endless) : shared[id];
    const rx = libraryOf?.(id) ?? library;
    const input = (place: number, owner = label) => stream(inputs[place], owner);
    const call = (...args: number[]) => {
      if (label === BYSTANDER) disturb?.(onlookers);
      else if (label !== null) (calls[label] ??= []).push(`n${id}(${args})`);
      return mix(id, args);
    };
    const piped = (...operators) => input(0).pipe(...operators);
    const summed = rx.map((values) => call(...values));
    const collected = rx.mergeMap(rx.toArray());
    const next = () => input(1, null).pipe(rx.take(1));
    const firstTime =
      (times = 0) =>
      () =>
        times++ === 0 ? input(1, null) : rx.NEVER;
    const rejoined = (top) =>
      rx.combineLatest([top, top.pipe(rx.map((value) => mix(id, [value])))], call);
    return {
      map: () => piped(rx.map((value) => call(value))),
      filter: () => piped(rx.filter((value) => call(value) % 3)),
      scan: () => piped(rx.scan((total, value) => call(total, value), 0)),
      distinct: () => piped(rx.distinctUntilChanged()),
      twice: () => piped(rx.concatMap((value) => [value, call(value)])),
      later: () => piped(rx.mergeMap((_, i) => (i === 0 ? input(1) : rx.EMPTY))),
      lookUp: () =>
        piped(
          rx.concatMap((value) =>
            input(1).pipe(
              rx.take(1),
              rx.map((other) => call(value, other)),
            ),
          ),
        ),
      diamond: () =>
        rx.defer(() => {
          const top = piped(rx.shareReplay({ bufferSize: 1, refCount: true }));
          return rx.combineLatest([top, top.pipe(rx.map((value) => mix(id, [value])))], call);
        }),
      combine: () => rx.combineLatest([input(0), input(1)], call),
      combine3: () => piped(rx.combineLatestWith(input(1), input(2)), summed),
      withLatest: () => piped(rx.withLatestFrom(input(1), call)),
      merge: () => rx.merge(input(0), input(1)),
      race: () => rx.race(input(0, null), input(1, null)),
      switch: () => piped(rx.switchMap((value) => input(1 + (call(value) % 2)))),
      takeUntil: () => piped(rx.takeUntil(input(1, null)), endless),
      skipUntil: () => piped(rx.skipUntil(input(1, null))),
      sample: () => piped(rx.sample(input(1))),
      buffer: () => piped(rx.buffer(input(1)), summed),
      window: () => piped(rx.window(input(1)), rx.mergeMap(rx.toArray()), summed),
      flatten: () =>
        piped(
          rx.mergeMap((value, i) =>
            i < 2 ? input(1).pipe(rx.map((other) => call(value, other))) : [],
          ),
        ),
      exhaust: () =>
        piped(rx.exhaustMap((value) => next().pipe(rx.map((other) => call(value, other))))),
      audit: () => piped(rx.audit(next)),
      debounce: () => piped(rx.debounce(next)),
      throttle: () => piped(rx.throttle(next)),
      delayWhen: () => piped(rx.delayWhen(next)),
      zip: () => rx.zip(input(0), input(1), call),
      flushed: () => piped(rx.distinct((value) => value % 2, input(1))),
      bufferWhen: () => rx.defer(() => piped(rx.bufferWhen(firstTime()), summed)),
      windowWhen: () => rx.defer(() => piped(rx.windowWhen(firstTime()), collected, summed)),
      bufferToggle: () => piped(rx.bufferToggle(input(1), next), summed),
      windowToggle: () => piped(rx.windowToggle(input(1), next), collected, summed),
      groups: () =>
        piped(
          rx.groupBy((value) => value % 2),
          rx.mergeMap(rejoined),
        ),
      groupBeside: () =>
        piped(
          rx.groupBy((value) => value % 2),
          rx.takeUntil(rx.NEVER),
          rx.mergeMap(rx.withLatestFrom(input(1, null), call)),
        ),
      windowCount: () => piped(rx.windowCount(2), rx.switchMap(rx.toArray()), summed),
      published: () => piped(rx.publish(rejoined)),
    }[kind]();
  }

  function share(id: number) {
    const { kind, inputs } = nodes[id];
    const source = () => stream(inputs[0], `n${id}`);
    const read = (place: number) => shared[inputs[place]].value;
    const derive = (...args: number[]) => (derivations.push({ id, args }), mix(id, args));
    const connected = (observable) => (observable.subscribe(), observable);
    const written = (target) => {
      source().subscribe((value) => target.next((lastWritten[id] = value)));
      return target;
    };
    return {
      subject: () =>
        burst === 'array' && id === 1
          ? connected(arrays.pipe(rx.concatAll(), rx.share()))
          : new rx.Subject(),
      behavior: () => new rx.BehaviorSubject(0),
      replay: () => new rx.ReplaySubject(1),
      async: () => new rx.AsyncSubject(),
      state: () => state(0),
      share: () => connected(source().pipe(rx.share())),
      shareReplay: () => connected(source().pipe(rx.shareReplay(1))),
      publish: () => connected(source().pipe(rx.publish(), rx.refCount())),
      publishReplay: () => connected(source().pipe(rx.publishReplay(1), rx.refCount())),
      hot: () => connected(hot(source())),
      refCounted: () =>
        stream(inputs[0], null).pipe(rx.shareReplay({ bufferSize: 1, refCount: true })),
      derived: () => derived(() => derive(read(0), read(1))),
      branching: () => derived(() => derive(read(0), read(1 + (read(0) % 2)))),
      select: () => shared[inputs[0]].pipe(select((value: number) => derive(value))),
      hold: () => source().pipe(hold(0)),
      fold: () => source().pipe(fold((total, value: number) => mix(id, [total, value]), 0)),
      toBehavior: () => written(new rx.BehaviorSubject(0)),
      toState: () => written(state(0)),
    }[kind]?.();
  }

  /** The value that the writes so far give a signal. Beside them there are only derivations. */
  function soFar(id: number): number {
    const { kind, inputs } = nodes[id];
    return kind === 'derived' ? mix(id, inputs.map(soFar)) : (lastWritten[id] ?? 0);
  }

  /** No writer runs ahead of its place for a read, so the derivations it runs may be half-done. */
  function readerOfWrites(id: number) {
    // An untracked read of a `BehaviorSubject` would also end the wait of a join that writes to it.
    const beside = derived(() => shared[id].value);
    return () => {
      const [wanted, runs] = [soFar(id), derivations.length];
      const got = beside.value;
      derivations.length = runs;
      return got === wanted ? SO_FAR : `${got}, where the writes so far give ${wanted}`;
    };
  }

  function apply(change: Change) {
    if (change.type === 'leave') return watchers[change.watcher % watchers.length].unsubscribe();
    const label = `w${watchers.length}`;
    const see = (text: string) => void (seen[label] ??= []).push(text);
    if (change.type === 'effect') {
      return watchers.push(effect(() => see(String(change.inputs.map((i) => shared[i].value)))));
    }
    const { reads } = change;
    const read = followsHand(nodes, reads) ? readerOfWrites(reads) : () => shared[reads].value;
    const next = (value: number) => {
      see(`${value} beside ${read()}`);
      if (meanwhile?.label !== label) return;
      const pending = meanwhile.change;
      meanwhile = null;
      apply(pending);
    };
    watchers.push(stream(change.node, label).subscribe({ next, error: (e) => see(e.stack) }));
  }

  function write(turn: Turn) {
    meanwhile = turn.meanwhile && {
      label: `w${turn.meanwhile.watcher % watchers.length}`,
      change: turn.meanwhile.change,
    };
    const writeAll = () => {
      for (const [id, value] of turn.writes) {
        shared[id].next((lastWritten[id] = value));
        if (nodes[id].kind === 'async') shared[id].complete();
      }
    };
    if (turn.writes.length > 1) batch(writeAll);
    else writeAll();
    meanwhile = null;
  }

  function compare(step: number, expected: Outcome) {
    const { cutShort, values } = expected;
    const fair = { seen: { ...expected.seen }, calls: { ...expected.calls } };
    if (cutShort in fair.seen) {
      fair.seen[cutShort] = fair.seen[cutShort].slice(0, seen[cutShort]?.length ?? 0);
    }
    if (cutShort in fair.calls) {
      const made = [...(calls[cutShort] ?? [])];
      fair.calls[cutShort] = fair.calls[cutShort].filter(
        (call) => made.includes(call) && made.splice(made.indexOf(call), 1),
      );
    }
    const same = (what: string, got: string, wanted: string) =>
      assert(got === wanted, `Step ${step}, ${what}\n   got ${got}\nwanted ${wanted}`);
    same('subscribers', print(seen, false), print(fair.seen, false));
    same('projectors', print(calls, true), print(fair.calls, true));
    if (step !== 0) {
      const settled = [...new Set(derivations.map(({ id }) => id))].map((id) => {
        const args = nodes[id].inputs.map((i) => values[i]);
        const branching = nodes[id].kind === 'branching';
        return { id, args: branching ? [args[0], args[1 + (args[0] % 2)]] : args };
      });
      same('derivations', JSON.stringify(derivations), JSON.stringify(settled));
    }
    [seen, calls, derivations] = [{}, {}, []];
  }

  nodes.forEach((_, id) => {
    const node = share(id);
    if (node) shared[id] = node;
    if (!bystanders.includes(id)) return;
    onlookers.add(stream(id, BYSTANDER).subscribe(() => disturb?.(onlookers)));
  });
  const firstWrite = 1 + steps.findIndex(({ type }) => type === 'write');
  const inBurst = burst && firstWrite !== 0 ? outcomes.slice(firstWrite) : [];
  outcomes.slice(0, outcomes.length - inBurst.length).forEach((outcome, i) => {
    const step = steps[i - 1];
    if (step?.type === 'write') write(step);
    else if (step) apply(step);
    compare(i, outcome);
  });
  if (inBurst.length !== 0) {
    const writes = inBurst.map((_, i) => (steps[firstWrite - 1 + i] as Turn).writes[0]);
    if (burst === 'array') arrays.next(writes.map(([, value]) => value));
    else write({ type: 'write', writes, meanwhile: null });
    compare(firstWrite, inBurst.reduce(concatenate));
  }
  const signals = [...nodes.keys()].filter((id) => isSignal(nodes[id]));
  const last = outcomes.at(-1).values;
  assert.equal(
    String(signals.map((id) => shared[id].value)),
    String(signals.map((id) => last[id])),
  );
}

function concatenate(first: Outcome, second: Outcome): Outcome {
  const join = (a: Log, b: Log) =>
    Object.fromEntries(
      Object.keys({ ...a, ...b }).map((label) => [
        label,
        [...(a[label] ?? []), ...(b[label] ?? [])],
      ]),
    );
  return { ...second, seen: join(first.seen, second.seen), calls: join(first.calls, second.calls) };
}

function print(log: Log, sorted: boolean) {
  return Object.keys(log)
    .filter((label) => log[label].length !== 0)
    .sort()
    .map((label) => `${label}: ${(sorted ? [...log[label]].sort() : log[label]).join(' | ')}`)
    .join(';  ');
}
