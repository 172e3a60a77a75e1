/** What the drop-in's own log must show, even where it may differ from RxJS's. */
import { JOINS, SHARES, SUBJECTS, type Node, type Program } from './program';
import { RUNAWAY, type Log } from './run';
import { Writes } from './writes';

/** A subscription straight to a subject. */
interface Reader {
  node: Node;
  subject: Node;
  /** How many of its writes it has had, or that came before it; `null` until its replay. */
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

/** @returns The first promise that is broken. */
export function brokenPromise(
  { nodes, steps }: Program,
  log: Log,
  order: Map<Node, string[]>,
): string | undefined {
  const written = new Writes(nodes, order);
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

  function follow(step: number, key: object, node: Node, source?: Node) {
    if (!SUBJECTS.includes(source?.kind)) return;
    const writes = written.to(source);
    const replays = source.kind !== 'Subject' && writes.length > 0;
    const early = written.forNewcomer(source, step);
    readers.set(key, { node, subject: source, had: replays ? null : writes.length, early });
  }

  for (const [step, entries] of log.entries()) {
    const { type, node: actor } = steps[step];
    for (const reader of readers.values()) reader.early = [];
    if (type === 'subscribe') follow(step, actor, actor, actor.inputs[0].source);
    if (type === 'leave') readers.delete(actor);
    if (entries.filter(({ what }) => what === 'writes').length >= RUNAWAY) {
      return `step ${step}: a runaway`;
    }
    for (const [at, { node, what, value, subscription = node }] of entries.entries()) {
      const broken = (promise: string) => `step ${step}: ${node.name} ${what} ${value}, ${promise}`;
      const reader = readers.get(subscription);
      if (what === 'starts') follow(step, subscription, node, node.source);
      if (what === 'ends' || what === 'leaves') readers.delete(subscription);
      if (what === 'wrote') written.end(value);
      if (what === 'writes') {
        const got = entries.slice(0, at).findLast((e) => e.node === node && e.what === 'gets');
        written.begin(entries[at], got?.value);
        if (!written.isInPlace(entries[at])) return broken('lost or out of order');
      }
      const isHeard = reader && (what === 'emits' || what === 'gets');
      if (isHeard && reader.early.includes(value)) {
        reader.early.splice(0, reader.early.indexOf(value) + 1);
      } else if (isHeard) {
        reader.early = [];
        const writes = written.to(reader.subject);
        reader.had ??= isInner(node)
          ? writes.indexOf(value)
          : written.latestIn(reader.subject, value);
        if (writes[reader.had++] !== value) return broken('out of order');
        written.hear(value);
      }
      if (what === 'wrote') {
        const lacks = ({ subject, had }: Reader) =>
          had !== null && order.get(subject).includes(value, had);
        const late = [...readers.values()].find((other) => lacks(other) && isFree(other.node));
        if (late) return broken(`before ${late.node.name} had it`);
      }
      if (node.kind === 'read' && value !== undefined && subjectOf(node)) {
        if (!written.mayBeLatest(subjectOf(node), value)) return broken('not the latest');
      }
      if (what === 'gets' && node.write?.flag && value.startsWith(`${node.name}.`)) {
        const isHidden = entries[at + 1]?.what === 'hides';
        // A share that connects again replays to its `tap` what that wrote earlier.
        const mayFail = nodes.some(({ root, kind }) => root === node.root && kind === 'failing');
        const staysOn =
          node.root.kind === 'shareReplay' ? !mayFail : !SHARES.includes(node.root.kind);
        if (!isHidden && staysOn && subjectOf(node) && isAlone(node))
          return broken('past its flag');
      }
    }
    for (const { node, subject, had } of readers.values()) {
      const writes = written.to(subject);
      if (had !== writes.length) return `step ${step}: ${node.name} never got ${writes[had ?? 0]}`;
    }
  }
}
