/** Runs a program on stock RxJS, and finds each occasion on which the drop-in may differ. */
import * as stock from 'rxjs';
import { isFrom, JOINS, SHARES, type Node, type Program } from './program';
import { run, type Log } from './run';

export interface Occasion {
  kind: 'glitch' | 'tie' | 'reversal';
  node: Node;
  step: number;
  /** How many entries of that step's log came before it. */
  at: number;
}

/** A value on the call stack, leaving `node`. */
interface Frame {
  node: Node;
  /** The write that it comes from. */
  cause: object;
  value?: string;
  /** For a subject or a share, the subscriptions that it has yet to reach. */
  unreached?: Set<Listener>;
  /** The `tap` at which it stands, while that writes or reads. */
  heldBy?: Node;
}
type Listener = { node: Node; out: stock.Subscriber<string> };

/** The inputs that have to let the other one go first, when one write comes to both. */
const YIELDS = {
  ...{ combineLatest: [0, 1], withLatestFrom: [0], switchMap: [1], merge: [1], race: [1] },
  ...{ takeUntil: [0], skipUntil: [0], sample: [1] },
};
const GLITCHES = ['combineLatest', 'withLatestFrom', 'switchMap'];
/** These settle it before any operator of the yielding input runs. */
const CUTS_OFF = ['switchMap', 'takeUntil'];

export function consult(program: Program) {
  const log: Log = [];
  const occasions: Occasion[] = [];
  const stack: Frame[] = [];
  const listeners = new Set<Listener>();
  const targets = new Map<Node, Set<Node>>();
  /** The subject of each write. */
  const subjects = new Map<object, Node>();
  const joins = program.nodes.filter(({ kind }) => JOINS.includes(kind));

  const found = (kind: Occasion['kind'], node: Node) =>
    occasions.push({ kind, node, step: log.length - 1, at: log.at(-1).length });
  const listenersOf = (hub: Node) =>
    [...listeners].filter(({ node, out }) => node.source === hub && !out.closed);

  /** Whether a value can get from `start` to `goal`; `byHand`, also through writes seen before. */
  function leads(start: Node, goal: Node, byHand = false) {
    const reached = new Set([start]);
    for (const node of reached) {
      if (node.parent) reached.add(node.parent);
      else for (const listener of listenersOf(node)) reached.add(listener.node);
      if (byHand && node !== start) for (const each of targets.get(node) ?? []) reached.add(each);
    }
    return reached.has(goal);
  }

  /** The running writes that have yet to come to `goal`. */
  const toCome = (goal: Node, byHand = false) =>
    stack.filter(
      ({ unreached = [], heldBy }) =>
        [...unreached].some(({ node, out }) => !out.closed && leads(node, goal, byHand)) ||
        (heldBy && leads(heldBy, goal, byHand)),
    );

  /** The subjects whose writes of this step a value follows from, or shows. */
  const subjectsIn = ({ cause, value }: Pick<Frame, 'cause' | 'value'>) => [
    subjects.get(cause),
    ...log
      .at(-1)
      .flatMap((entry) => (entry.target && value?.includes(entry.value) ? [entry.target] : [])),
  ];

  function within(frame: Frame, perform: () => void) {
    stack.push(frame);
    perform();
    stack.pop();
  }

  function fanOut(hub: Node, cause: object, perform: () => void, value?: string) {
    const earlier = stack.flatMap(({ node, unreached }) => (node === hub ? [...unreached] : []));
    if (earlier.some(({ out }) => !out.closed)) found('reversal', hub);
    within({ node: hub, cause, value, unreached: new Set(listenersOf(hub)) }, perform);
  }

  function checkJoin(join: Node, node: Node, cause: object, value?: string) {
    // It is about to lose the value that belongs with an earlier write to the same subject.
    const isEarlier = (frame: Frame) =>
      frame.cause !== cause && subjects.get(frame.cause) === subjects.get(cause);
    const stores = join.kind === 'withLatestFrom' && node === join.inputs[1];
    if (stores && toCome(join.inputs[0]).some(isEarlier)) found('glitch', join);
    for (const side of YIELDS[join.kind]) {
      const [input, other] = [join.inputs[side], join.inputs[1 - side]];
      if (CUTS_OFF.includes(join.kind) ? !leads(node, input) : node !== input) continue;
      // Only these two take in the write that caused this one, and only one waits for a writer.
      const waits = join.kind === 'combineLatest';
      const takesIn = waits || join.kind === 'withLatestFrom';
      // The outer value that is about to be replaced has followed the subject that the inner shows.
      const isStale = join.kind === 'switchMap' && isFrom(other, (n) => n === subjects.get(cause));
      // A `sample` first takes in what is on its way of any subject that the notifier's value holds.
      const held = join.kind === 'sample' ? subjectsIn({ cause, value }) : [];
      const isTied = (frame: Frame) =>
        frame.cause === cause || subjectsIn(frame).some((s) => held.includes(s));
      if (toCome(other, waits).some((frame) => takesIn || isStale || isTied(frame))) {
        found(GLITCHES.includes(join.kind) ? 'glitch' : 'tie', join);
      }
    }
  }

  /** A join that is about to ask for the latest values is given one that is half-done itself. */
  function checkAsker(node: Node) {
    const { parent: join } = node;
    const asks = ['switchMap', 'withLatestFrom'].includes(join.kind) && join.inputs[0] === node;
    // A `sample` may give a value that a running write is about to replace, and so may an inner.
    const isHalfDone = ({ kind, inputs }: Node) =>
      (kind === 'sample' && toCome(node).length > 0) ||
      (kind === 'switchMap' && toCome(inputs[0]).length > 0);
    if (asks && isFrom(node, isHalfDone)) found('glitch', join);
  }

  /** A replay is a tie too, if it holds a write that the first input of a switch or a sample is yet to get. */
  function checkReplay(node: Node) {
    if (['Subject', 'share'].includes(node.source.kind)) return;
    for (const join of joins) {
      if (!['switchMap', 'sample'].includes(join.kind) || !leads(node, join.inputs[1])) continue;
      const replayed = stack.filter((frame) => leads(frame.node, node.source)).map((f) => f.cause);
      if (toCome(join.inputs[0]).some(({ cause }) => replayed.includes(cause))) found('tie', join);
    }
  }

  function pass(listener: Listener, perform: () => void, value?: string) {
    const { node } = listener;
    const cause = stack.at(-1)?.cause ?? log.at(-1);
    stack.at(-1)?.unreached?.delete(listener);
    const keepsOrder = ['from', 'combineLatest', 'switchMap'].includes(node.kind);
    // A merge keeps the order of one subject's writes, whichever inputs bring them.
    const isOvertaken = (frame: Frame) =>
      keepsOrder || (node.kind === 'merge' && subjectsIn(frame).includes(subjects.get(cause)));
    if (stack.some((frame) => frame.node === node && frame.heldBy && isOvertaken(frame))) {
      found('reversal', node);
    }
    for (const join of joins) checkJoin(join, node, cause, value);
    checkAsker(node);
    const feedsShare = SHARES.includes(node.parent.kind);
    within(
      { node, cause, value },
      feedsShare ? () => fanOut(node.parent, cause, perform, value) : perform,
    );
  }

  const output = (node: Node, stream: stock.Observable<string>) =>
    new stock.Observable<string>((out) => {
      const listener = { node, out };
      const [next, complete] = [out.next.bind(out), out.complete.bind(out)];
      out.next = (value) => out.closed || pass(listener, () => next(value), value);
      out.complete = () => out.closed || pass(listener, complete);
      const error = out.error.bind(out);
      out.error = (thrown) => out.closed || pass(listener, () => error(thrown));
      if (node.source) {
        if (SHARES.includes(node.source.kind) && toCome(node.source).length > 0) found('tie', node);
        checkReplay(node);
        listeners.add(listener);
        out.add(() => listeners.delete(listener));
      }
      stream.subscribe(out);
    });

  function act(actor: Node | null, perform: () => void) {
    // All that has led to a `tap` since the last subject or share is between operators.
    const since = stack.findLastIndex(({ unreached }) => unreached) + 1;
    const held = actor?.kind === 'tap' ? stack.slice(since).filter(({ heldBy }) => !heldBy) : [];
    for (const frame of held) frame.heldBy = actor;
    perform();
    for (const frame of held) frame.heldBy = undefined;
  }

  function write(subject: Node, writer: Node | null, perform: () => void) {
    if (writer) targets.set(writer, new Set(targets.get(writer)).add(subject));
    const cause = {};
    subjects.set(cause, subject);
    act(writer, () => fanOut(subject, cause, perform));
  }

  run(stock, program, { output, write, act }, log);
  return { log, occasions };
}
