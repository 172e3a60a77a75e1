/** What the drop-in's own log must show, even where it may differ from RxJS's. */
import { isFrom, JOINS, SHARES, SUBJECTS, type Node, type Program } from './program';
import { RUNAWAY, type Log } from './run';

/** A subscription straight to a subject. */
interface Reader {
  node: Node;
  writes: string[];
  /** How many of those it has had, or that came before it; `null` until its replay. */
  had: number | null;
  /** Earlier writes that it may get first, since a catch-up may have made them before their time. */
  early: string[];
}

/** The subject whose writes `node` gets as they are, if there is one. */
function subjectOf(node: Node): Node | undefined {
  if (SUBJECTS.includes(node.kind)) return node;
  if (node.source) return subjectOf(node.source);
  const passes = [...SHARES, 'subscriber', 'read', 'tap'].includes(node.kind);
  return passes && node.inputs[0].source ? subjectOf(node.inputs[0]) : undefined;
}

/** Whether a `combineLatest` that stops waiting can run the tree of `root`, or have it pulled. */
const mayBeHurried = (root: Node, nodes: Node[]): boolean =>
  isFrom(root, ({ kind }) => kind === 'combineLatest') ||
  (SHARES.includes(root.kind) &&
    nodes.some((n) => n.source === root && mayBeHurried(n.root, nodes)));

/** @returns The first promise that is broken. */
export function brokenPromise({ nodes, steps }: Program, log: Log): string | undefined {
  const written = new Map(nodes.map((n) => [n, n.kind === 'BehaviorSubject' ? ['0'] : []]));
  const readers = new Map<object, Reader>();
  /** No join and no other `tap` can have a value of its tree between operators. */
  const isAlone = (node: Node) =>
    nodes.every((n) => n.root !== node.root || n === node || ![...JOINS, 'tap'].includes(n.kind));
  /** A share that runs for such a tree may have to wait with it: a tie can end its run. */
  const isFree = (node: Node): boolean =>
    isAlone(node) && nodes.every((other) => other.source !== node.root || isFree(other));
  /** The inner of a `switchMap` begins at the write that caused it, and catches up from there. */
  const isInner = (node: Node): boolean =>
    node.parent
      ? isInner(node.parent) || (node.parent.kind === 'switchMap' && node.parent.inputs[1] === node)
      : nodes.some((other) => other.source === node && isInner(other));

  /** The writes that have begun, and that nobody has been seen to get. */
  const unheard = new Set<string>();
  /** Those that may have ended the wait of a join, whose older values have led to further writes. */
  const hurrying = new Set<string>();
  /** Of those that no reader has placed, the last write inside each, which it may come after. */
  const mayFollow = new Map<string, string>();

  /** The writes that have not returned, and those of this step that were made inside two others. */
  let [depth, nestedTwice] = [0, new Set<string>()];
  const everNestedTwice = new Set<string>();

  const mayComeLater = (value: string) => unheard.has(value) && hurrying.has(value);

  /** Without the wait, those writes would have been made by then, so they go first. All readers have to agree on that. */
  function letHurriedGoFirst(writes: string[], at: number, value: string) {
    if (!mayComeLater(writes[at]) || !writes.includes(value, at)) return;
    writes.splice(at, 0, ...writes.splice(writes.indexOf(value, at), 1));
  }

  /** Where the latest write is, for a replay that gives `value`. */
  const latestIn = (writes: string[], value: string) =>
    writes.findLastIndex((write) => write === value || !mayComeLater(write));

  function mayBeLatest(subject: Node, value: string) {
    const writes = written.get(subject);
    if (writes[latestIn(writes, value)] === value || mayFollow.get(value) === writes.at(-1))
      return true;
    // A share that has been connected in the step of the latest write may have heard only early ones.
    const isOfStep = value.split('.')[1] === writes.at(-1)?.split('.')[1];
    return subject.kind === 'Subject' && everNestedTwice.has(value) && isOfStep;
  }

  function follow(key: object, node: Node, source?: Node) {
    if (!SUBJECTS.includes(source?.kind)) return;
    const writes = written.get(source);
    const replays = source.kind !== 'Subject' && writes.length > 0;
    // A join that a write has hurried subscribes its inners before that write.
    const mayHear = (write: string) => nestedTwice.has(write) || unheard.has(write);
    const early = source.kind === 'Subject' ? writes.filter(mayHear) : [];
    readers.set(key, { node, writes, had: replays ? null : writes.length, early });
  }

  for (const [step, entries] of log.entries()) {
    const { type, node: actor } = steps[step];
    nestedTwice = new Set();
    for (const reader of readers.values()) reader.early = [];
    if (type === 'subscribe') follow(actor, actor, actor.inputs[0].source);
    if (type === 'leave') readers.delete(actor);
    if (entries.filter(({ what }) => what === 'writes').length >= RUNAWAY) {
      return `step ${step}: a runaway`;
    }
    for (const [at, { node, what, value, target, subscription = node }] of entries.entries()) {
      const broken = (promise: string) => `step ${step}: ${node.name} ${what} ${value}, ${promise}`;
      const reader = readers.get(subscription);
      if (what === 'starts') follow(subscription, node, node.source);
      if (what === 'ends' || what === 'leaves') readers.delete(subscription);
      if (what === 'wrote' && mayComeLater(value)) {
        mayFollow.set(value, [...written.values()].find((all) => all.includes(value)).at(-1));
      }
      if (what === 'wrote') (depth--, unheard.delete(value));
      if (what === 'writes' && depth++ >= 2)
        [nestedTwice, everNestedTwice].forEach((set) => set.add(value));
      if (what === 'writes') {
        const got = entries.slice(0, at).findLast((e) => e.node === node && e.what === 'gets');
        const isOlder = (open: string) =>
          mayBeHurried(node.root, nodes) && !got?.value.includes(open);
        for (const open of unheard) if (isOlder(open)) hurrying.add(open);
        unheard.add(value);
        written.get(target).push(value);
      }
      const isHeard = reader && (what === 'emits' || what === 'gets');
      if (isHeard && reader.early.includes(value)) {
        reader.early.splice(0, reader.early.indexOf(value) + 1);
      } else if (isHeard) {
        reader.early = [];
        reader.had ??= isInner(node)
          ? reader.writes.indexOf(value)
          : latestIn(reader.writes, value);
        letHurriedGoFirst(reader.writes, reader.had, value);
        if (reader.writes[reader.had++] !== value) return broken('out of order');
        unheard.delete(value);
      }
      if (what === 'wrote') {
        const lacks = ({ writes, had }: Reader) => had !== null && writes.includes(value, had);
        const late = [...readers.values()].find((other) => lacks(other) && isFree(other.node));
        if (late) return broken(`before ${late.node.name} had it`);
      }
      if (node.kind === 'read' && value !== undefined && subjectOf(node)) {
        if (!mayBeLatest(subjectOf(node), value)) return broken('not the latest');
      }
      if (what === 'gets' && node.write?.flag && value.startsWith(`${node.name}.`)) {
        const isHidden = entries[at + 1]?.what === 'hides';
        // A share that connects again replays to its `tap` what that wrote earlier.
        const staysOn = !['share', 'refCounted'].includes(node.root.kind);
        if (!isHidden && staysOn && subjectOf(node) && isAlone(node))
          return broken('past its flag');
      }
    }
    for (const { node, writes, had } of readers.values()) {
      if (had !== writes.length) return `step ${step}: ${node.name} never got ${writes[had ?? 0]}`;
    }
  }
}
