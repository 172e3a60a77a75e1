/** Runs a program on a library, and logs all that can be seen from outside. */
import * as stock from 'rxjs';
import { endedBy, SHARES, SUBJECTS, type Node, type Program } from './program';

/** The writes in one step after which a run gives up. */
export const RUNAWAY = 400;

type OfOperator = 'starts' | 'emits' | 'completes' | 'fails' | 'ends';

export interface Entry {
  node: Node;
  what: OfOperator | 'gets' | 'writes' | 'wrote' | 'hides' | 'value' | 'leaves';
  value?: string;
  /** The subject to which it `writes`. */
  target?: Node;
  /** Tells apart the subscriptions to one node. */
  subscription?: object;
}

/** The log of each step. */
export type Log = Entry[][];

/** Lets the oracle look on. It must change nothing. */
export interface Probe {
  output(node: Node, stream: stock.Observable<string>): stock.Observable<string>;
  write(subject: Node, writer: Node | null, perform: () => void): void;
  /** A subscriber or a `tap` does something else that may run other code. */
  act(actor: Node, perform: () => void): void;
  made?(node: Node, subject: stock.Subject<string>): void;
}

const noProbe: Probe = {
  output: (_, stream) => stream,
  write: (_, __, perform) => perform(),
  act: (_, perform) => perform(),
};
const sumOf = (value: string) => [...value].reduce((sum, c) => sum + c.charCodeAt(0), 0);
const isOdd = (value: string) => sumOf(value) % 2 === 1;

function failOnSome(value: string) {
  if (sumOf(value) % 5 === 0) throw value;
  return value;
}

export function run(rx, { nodes, steps, spied }: Program, probe = noProbe, log: Log = []): Log {
  const note = (node: Node, what: Entry['what'], value?: string, subscription?: object) =>
    log.at(-1).push({ node, what, value, subscription });
  const hubs = new Map<Node, any>();
  const subscriptions = new Map<Node, stock.Subscription>();
  const flags = new Set<string>();
  /** Who has written in this step, once for each write. */
  let writers: Node[] = [];

  function send(subject: Node, writer: Node | null, value: string) {
    log.at(-1).push({ node: writer ?? subject, what: 'writes', value, target: subject });
    probe.write(subject, writer, () => hubs.get(subject).next(value));
    note(writer ?? subject, 'wrote', value);
  }

  function react(node: Node, value: string) {
    note(node, 'gets', value);
    if (!node.write || writers.length >= RUNAWAY) return;
    const { target, conditional, flag, read, second } = node.write;
    if (flags.has(flag)) return note(node, 'hides', value);
    const count = writers.filter((writer) => writer === node).length;
    if ((conditional && isOdd(value)) || (!flag && count === 2)) return;
    writers.push(node);
    if (flag) flags.add(flag);
    send(target, node, `${node.name}.${log.length - 1}.${count}`);
    const isUsual = log.length % 3 !== 0;
    if (second && isUsual) send(second, node, `${node.name}.${log.length - 1}.${count}b`);
    const ended = isUsual ? undefined : endedBy(node.write, nodes);
    if (subscriptions.has(ended)) {
      note(ended, 'leaves');
      subscriptions.get(ended).unsubscribe();
    }
    flags.delete(flag);
    if (!read) return;
    const { source } = read.inputs[0];
    if (source.kind === 'BehaviorSubject') note(read, 'value', hubs.get(source).value);
    probe.act(node, () => subscribe(read, build(read.inputs[0]).pipe(rx.take(1))).unsubscribe());
  }

  const subscribe = (node: Node, stream) =>
    stream.subscribe({
      next: (value) => react(node, value),
      error: () => note(node, 'fails'),
      complete: () => note(node, 'completes'),
    });

  function build(node: Node) {
    const [a, b] = node.inputs.map(build);
    const pair = (x, y) => `(${x} ${y})`;
    const stream = {
      from: () => hubs.get(node.source),
      tap: () => a.pipe(rx.tap((value) => react(node, value))),
      map: () => a.pipe(rx.map((value) => `${value}'`)),
      filter: () => a.pipe(rx.filter(isOdd)),
      failing: () => a.pipe(rx.map(failOnSome)),
      take: () => a.pipe(rx.take(3)),
      startWith: () => a.pipe(rx.startWith('first')),
      twice: () => a.pipe(rx.mergeMap((value) => [value, `${value}+`])),
      combineLatest: () => rx.combineLatest([a, b], pair),
      withLatestFrom: () => a.pipe(rx.withLatestFrom(b, pair)),
      switchMap: () => a.pipe(rx.switchMap((x) => b.pipe(rx.map((y) => pair(x, y))))),
      merge: () => rx.merge(a, b),
      race: () => rx.race(a, b),
      takeUntil: () => a.pipe(rx.takeUntil(b)),
      skipUntil: () => a.pipe(rx.skipUntil(b)),
      sample: () => a.pipe(rx.sample(b)),
    }[node.kind]();
    const probed = probe.output(node, stream);
    return spied ? spy(node, probed) : probed;
  }

  const spy = (node: Node, stream: stock.Observable<string>) =>
    new stock.Observable<string>((out) => {
      note(node, 'starts', undefined, out);
      out.add(() => note(node, 'ends', undefined, out));
      stream.pipe(stock.tap((value) => note(node, 'emits', value, out))).subscribe(out);
    });

  for (const node of nodes) {
    const { kind, inputs } = node;
    if (SUBJECTS.includes(kind)) {
      hubs.set(node, new rx[kind](...({ BehaviorSubject: ['0'], ReplaySubject: [1] }[kind] ?? [])));
      probe.made?.(node, hubs.get(node));
    } else if (SHARES.includes(kind)) {
      const replay = { bufferSize: 1, refCount: kind === 'refCounted' };
      hubs.set(node, build(inputs[0]).pipe(kind === 'share' ? rx.share() : rx.shareReplay(replay)));
    }
  }
  steps.forEach(({ type, node }, step) => {
    log.push([]);
    writers = [];
    if (type === 'next') send(node, null, `${node.name}.${step}`);
    else if (type === 'leave') subscriptions.get(node).unsubscribe();
    else subscriptions.set(node, subscribe(node, build(node.inputs[0])));
  });
  return log;
}

/** Each subject has one more subscriber here, its first, which notes the `order` of its values. */
export function runWithBystanders(rx, program: Program) {
  const order = new Map<Node, string[]>();
  const made: Probe['made'] = (node, subject) => {
    order.set(node, []);
    subject.subscribe((value) => order.get(node).push(value));
  };
  return { log: run(rx, program, { ...noProbe, made }), order };
}
