/** Compares a library's run with RxJS's, and excuses only what RxJS's own run gives occasion for. */
import { consult, type Occasion } from './oracle';
import { endedBy, SHARES, type Node, type Program } from './program';
import { brokenPromise } from './promises';
import { run, RUNAWAY, runWithBystanders, type Entry } from './run';

export interface Verdict {
  fault?: string;
  /** For each step, whether its whole log had to equal RxJS's. */
  exact: boolean[];
  /** The first occasion of each step that began like RxJS's and then did differ. */
  excuses: Occasion['kind'][];
}

const text = (entries: Entry[]) =>
  entries.map(({ node, what, value = '' }) => `${node.name} ${what} ${value}`.trim()).join('; ');

/** Adds to `roots` every tree whose values may depend on one of them. */
function spread(roots: Set<Node>, nodes: Node[]) {
  for (const root of roots) {
    for (const { root: own, source, write } of nodes) {
      if (source === root) roots.add(own);
      if (own !== root) continue;
      // A share is connected for its subscribers, and pulled by them.
      if (SHARES.includes(source?.kind)) roots.add(source);
      if (!write) continue;
      roots.add(write.target).add(write.read ?? own);
      roots.add(write.second ?? own).add(endedBy(write, nodes) ?? own);
      for (const other of nodes) {
        if (write.flag && other.write?.flag === write.flag) roots.add(other.root);
      }
    }
  }
}

/** All that a spied program remembers after these entries. */
function stateAfter(entries: Entry[]) {
  const state = new Map<string, unknown>();
  /** The order in which a subject's subscribers are served. */
  const running = new Map<object, string>();
  const count = (key: string, by: number) => state.set(key, Number(state.get(key) ?? 0) + by);
  for (const { node, what, value, target, subscription } of entries) {
    const { name } = node;
    if (what === 'starts' && node.source) running.set(subscription, name);
    if (what === 'ends') running.delete(subscription);
    if (what === 'writes') state.set(target.name, value);
    if (what === 'writes' && node.write) state.set(`${name} has written ${target.name}`, true);
    if (what === 'starts' || what === 'ends') count(`${name} runs`, what === 'starts' ? 1 : -1);
    if (what === 'starts') state.set(name, '').set(`${name} took`, 0);
    if (what !== 'emits') continue;
    state.set(name, value);
    if (node.kind === 'take') count(`${name} took`, 1);
    if (node.parent.kind === 'sample') state.set(`${node.parent.name} last heard`, name);
  }
  return [...[...state].sort(), ...running.values()].join();
}

export function judge(library, program: Program): Verdict {
  const verdict: Verdict = { exact: [], excuses: [] };
  const { log: expected, occasions } = consult(program);
  // Flags alone can make thousands of writes on RxJS too. No verdict on that.
  const isHuge = (step: Entry[]) => step.filter((e) => e.what === 'writes').length > RUNAWAY / 10;
  if (expected.some(isHuge)) return verdict;
  const actual = run(library, program);
  /** The trees that an occasion may have changed. */
  const affected = new Set<Node>();

  for (const step of expected.keys()) {
    const [theirs, ours] = [expected[step], actual[step]];
    const here = occasions.filter((occasion) => occasion.step === step);
    const startsAlike = affected.size === 0;
    verdict.exact.push(startsAlike && here.length === 0);
    if (startsAlike && here.length > 0 && text(theirs) !== text(ours)) {
      verdict.excuses.push(here[0].kind);
    }
    // Up to each occasion, and then to the end, all that is not yet affected must be the same.
    for (const occasion of [...here, undefined]) {
      const unaffected = (entries: Entry[]) => entries.filter((e) => !affected.has(e.node.root));
      const wanted = unaffected(theirs.slice(0, occasion?.at));
      const got = unaffected(ours).slice(0, occasion && wanted.length);
      if (text(wanted) !== text(got)) {
        return { ...verdict, fault: `step ${step}\nRxJS: ${text(wanted)}\nours: ${text(got)}` };
      }
      if (occasion && !affected.has(occasion.node.root)) {
        spread(affected.add(occasion.node.root), program.nodes);
      }
    }
    // Once both runs are in the same state again, the past excuses nothing.
    if (program.spied && affected.size > 0) {
      const [a, b] = [expected, actual].map((log) => stateAfter(log.slice(0, step + 1).flat()));
      if (a === b) affected.clear();
    }
  }
  const { log, order } = runWithBystanders(library, program);
  const changed = actual.findIndex((entries, step) => text(entries) !== text(log[step]));
  if (changed !== -1) return { ...verdict, fault: `step ${changed}: a bystander changes it` };
  return { ...verdict, fault: brokenPromise(program, actual, order) };
}
