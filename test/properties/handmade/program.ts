/** Random programs whose subscribers and `tap`s write by hand, to any subject, and read back. */
import fc from 'fast-check';
import { listingOf } from './listing';

export const SUBJECTS = ['Subject', 'BehaviorSubject', 'ReplaySubject'];
export const SHARES = ['share', 'shareReplay', 'refCounted'];
const UNARY = ['tap', 'tap', 'tap', 'map', 'filter', 'take', 'startWith', 'twice', 'failing'];
export const JOINS = [
  ...['combineLatest', 'withLatestFrom', 'switchMap'],
  ...['merge', 'race', 'takeUntil', 'skipUntil', 'sample'],
];

/**
 * A program is a forest. Each root is a subject, a share, a `subscriber` or a `read`; each leaf is
 * a `from`, which subscribes to a subject or a share.
 */
export interface Node {
  name: string;
  kind: string;
  inputs: Node[];
  parent?: Node;
  root: Node;
  /** The subject or share of a `from`. */
  source?: Node;
  /** What a `tap` or a `subscriber` does with each value. */
  write?: Write;
}

export interface Write {
  target: Node;
  /** Only for about half of the values. */
  conditional: boolean;
  /** Raised around the write, and no write while it is up. Without one, two writes in a step. */
  flag: string | null;
  /** Subscribed after the write, for one value. */
  read: Node | null;
  /** Written right after `target`, under the same flag, in two steps of three. */
  second: Node | null;
  /** The number of the subscriber that it unsubscribes, in the steps without that second write. */
  ends: number | null;
}

export interface Program {
  nodes: Node[];
  steps: { type: 'next' | 'subscribe' | 'leave'; node: Node }[];
  /** Whether the output of every operator is logged too. If not, nothing stands between them. */
  spied: boolean;
}

const choice = fc.nat(59);
const sometimes = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { freq: 2 });
const writes = fc.record({
  target: choice,
  conditional: fc.boolean(),
  flag: fc.constantFrom(null, null, 'own', 'own', 'shared'),
  read: sometimes(choice),
  second: sometimes(choice),
  ends: fc.oneof(fc.constant(null), sometimes(choice)),
});

/** The subscriber that `write` ends. */
export function endedBy({ ends }: Write, nodes: Node[]): Node | undefined {
  const subscribers = nodes.filter(({ kind }) => kind === 'subscriber');
  return ends === null ? undefined : subscribers[ends % subscribers.length];
}

/** Whether `node`, or one of the nodes that its values can come through, passes `test`. */
export const isFrom = (node: Node, test: (node: Node) => boolean): boolean =>
  test(node) || (node.source ? [node.source] : node.inputs).some((input) => isFrom(input, test));

/** A number stands for a subject or a share. */
function streams(depth: number): fc.Arbitrary<any> {
  if (depth === 0) return choice;
  const input = streams(depth - 1);
  const join = fc.constantFrom(...JOINS, 'combineLatest', 'combineLatest', 'withLatestFrom');
  return fc.oneof(
    { withCrossShrink: true },
    { weight: 3, arbitrary: choice },
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom(...UNARY), fc.tuple(input), writes) },
    { weight: 2, arbitrary: fc.tuple(join, fc.tuple(input, input)) },
  );
}

const subscribers = fc.tuple(fc.constant('subscriber'), fc.tuple(streams(3)), sometimes(writes));

export const programs = fc
  .record({
    subjects: fc.array(fc.constantFrom(...SUBJECTS, SUBJECTS[1]), { minLength: 2, maxLength: 6 }),
    shares: fc.array(fc.tuple(fc.constantFrom(...SHARES), fc.tuple(streams(2))), { maxLength: 2 }),
    setup: fc.array(subscribers, { minLength: 1, maxLength: 4 }),
    actions: fc.array(
      fc.oneof(
        { weight: 10, arbitrary: fc.tuple(fc.constant('next'), choice) },
        fc.tuple(fc.constant('subscribe'), subscribers),
        fc.tuple(fc.constant('leave'), choice),
      ),
      { minLength: 1, maxLength: 6 },
    ),
    rounds: fc.integer({ min: 2, max: 3 }),
    spied: fc.constantFrom(false, true, true),
  })
  .map(assemble);

function assemble({ subjects: kinds, shares, setup, actions, rounds, spied }): Program {
  const nodes: Node[] = [];
  const steps: Program['steps'] = [];
  const hubs: Node[] = [];
  const pick = (list: Node[], n: number) => list[n % list.length];

  function add(draft, parent?: Node): Node {
    const [kind, inputs = [], write] = typeof draft === 'number' ? ['from'] : draft;
    const node = { name: `n${nodes.length}`, kind, parent } as Node;
    nodes.push(node);
    node.root = parent?.root ?? node;
    node.inputs = inputs.map((input) => add(input, node));
    if (kind === 'from') node.source = pick(hubs, draft);
    if (write && (kind === 'tap' || kind === 'subscriber')) {
      node.write = {
        target: pick(subjects, write.target),
        conditional: write.conditional,
        flag: write.flag === 'own' ? node.name : write.flag,
        read: write.read === null ? null : add(['read', [write.read]]),
        second: write.second === null ? null : pick(subjects, write.second),
        ends: write.ends,
      };
    }
    return node;
  }

  const subjects = kinds.map((kind) => add([kind]));
  hubs.push(...subjects);
  for (const share of shares) hubs.push(add(share));
  for (const draft of setup) steps.push({ type: 'subscribe', node: add(draft) });
  for (const [type, draft] of Array(rounds).fill(actions).flat()) {
    const among = type === 'next' ? subjects : nodes.filter(({ kind }) => kind === 'subscriber');
    steps.push({ type, node: type === 'subscribe' ? add(draft) : pick(among, draft) });
  }
  const program = { nodes, steps, spied };
  return { ...program, [fc.toStringMethod]: () => listingOf(program) } as Program;
}
