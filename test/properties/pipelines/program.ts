/**
 * Random programs in which RxJS has no glitch, tie or re-entrant write: no write reaches two
 * inputs of one join, and subscribers write only to subjects that cannot be delivering.
 */
import fc from 'fast-check';

export const SUBJECTS = ['Subject', 'BehaviorSubject', 'ReplaySubject', 'AsyncSubject'];
const LEAVES = ['subject', 'subject', 'subject', 'of', 'empty', 'fail', 'burst'];
const UNARY = [
  ...['map', 'throwing', 'filter', 'take', 'retry', 'repeat', 'catchError', 'startWith', 'twice'],
  ...['share', 'shareReplay', 'refCounted', 'shareUntilReset', 'shareForever', 'connect'],
  ...['groupBy', 'groupByDuration', 'windowCount', 'windowsInTurn', 'latestWindow', 'expand'],
  ...['publish', 'publishReplay', 'publishBehavior', 'publishLast', 'multicast', 'retryWhen'],
  ...['repeatWhen', 'manyRetries', 'manyRepeats'],
];
const BINARY = [
  ...['combineLatest', 'combineLatestWith', 'combineLatestAll', 'withLatestFrom', 'merge'],
  ...['mergeOneByOne', 'race', 'switchMap', 'switchAll', 'switchScan', 'takeUntil', 'skipUntil'],
  ...['sample', 'buffer', 'window', 'concat', 'mergeMap', 'zip'],
  ...['concatMap', 'exhaustMap', 'mergeScan', 'audit', 'debounce', 'throttle', 'delayWhen'],
  ...['bufferWhen', 'bufferToggle', 'windowWhen', 'windowToggle', 'distinct', 'sequenceEqual'],
  ...['forkJoin', 'groupUntil'],
];

export interface Node {
  kind: string;
  inputs: number[];
  /** The subject that a leaf or a reset rule listens to, or a count. */
  n: number;
  /** Made with stock RxJS in both runs, as third-party code would be. */
  stock: boolean;
}

export type Step =
  | { type: 'next' | 'error' | 'complete'; subject: number }
  | { type: 'subscribe'; node: number; writesTo: number | null }
  | { type: 'leave'; subscriber: number };

export interface Program {
  subjects: string[];
  nodes: Node[];
  steps: Step[];
}

const overlap = (a: number[], b: number[]) => a.some((subject) => b.includes(subject));

/** @param nested Subscribers may write to other subjects. */
export function programs({ mixed = false, nested = false }) {
  const choice = fc.nat(11);
  const kind = fc.constantFrom(...LEAVES, ...UNARY, ...BINARY);
  const type = fc.constantFrom(
    ...['next', 'next', 'next', 'next', 'next', 'subscribe', 'subscribe'],
    ...['leave', 'error', 'complete'],
  );
  return fc
    .record({
      subjects: fc.array(fc.constantFrom(...SUBJECTS), { minLength: 4, maxLength: 4 }),
      drafts: fc.array(fc.tuple(kind, choice, choice, fc.boolean()), { maxLength: 10 }),
      moves: fc.array(fc.tuple(type, choice, choice), { maxLength: 20, size: 'max' }),
    })
    .map(({ subjects, drafts, moves }): Program => {
      const nodes: Node[] = subjects.map((_, n) => ({
        kind: 'subject',
        inputs: [],
        n,
        stock: false,
      }));
      /** For each node, the subjects that can make it emit. */
      const roots = subjects.map((_, n) => [n]);
      const pick = (choice: number, fits = (_id: number) => true) => {
        const fitting = [...nodes.keys()].filter(fits);
        return fitting.at(-1 - (choice % fitting.length));
      };
      const joins = [];
      for (const [kind, a, b, stock] of drafts) {
        const first = pick(a);
        const second = pick(b, (id) => !overlap(roots[id], roots[first]));
        const inputs = LEAVES.includes(kind)
          ? []
          : UNARY.includes(kind)
            ? [first]
            : [first, second];
        const n = b % subjects.length;
        const listens = kind === 'subject' || kind === 'shareUntilReset' ? [n] : [];
        if (inputs.includes(undefined) || inputs.some((id) => overlap(roots[id], listens)))
          continue;
        nodes.push({ kind, inputs, n, stock: mixed && stock });
        roots.push([...listens, ...inputs.flatMap((id) => roots[id])]);
        joins.push(roots.at(-1));
      }
      // A write made by hand ties two subjects together, unless no node listens to both.
      const groups = subjects.map((_, n) => [n]);
      const mayWrite = (node: number, target: number) => {
        const writers = roots[node].flatMap((subject) => groups[subject]);
        const written = groups[target];
        if (overlap(writers, written)) return false;
        if (joins.some((join) => overlap(join, writers) && overlap(join, written))) return false;
        const group = [...new Set([...writers, ...written])];
        for (const subject of group) groups[subject] = group;
        return true;
      };
      const steps = [['subscribe', 0, 0] as const, ...moves].map(([type, a, b]): Step => {
        if (type === 'leave') return { type, subscriber: a };
        if (type !== 'subscribe') return { type, subject: a % subjects.length } as Step;
        const [node, target] = [pick(a), b % subjects.length];
        return { type, node, writesTo: nested && mayWrite(node, target) ? target : null };
      });
      const listing = () =>
        [
          `\n${subjects}`,
          ...nodes.map((n, i) => `n${i} = ${n.stock ? 'stock.' : ''}${n.kind}(${n.inputs}) ${n.n}`),
          ...steps.map((step) => Object.values(step).join(' ')),
        ].join('\n');
      return { subjects, nodes, steps, [fc.toStringMethod]: listing } as Program;
    });
}
