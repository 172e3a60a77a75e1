/** Random programs: a graph, whose nodes name earlier nodes by index, and the steps to take. */
import fc from 'fast-check';

export const SOURCES = ['behavior', 'subject', 'state', 'replay', 'async'];
/** One run for each subscriber. */
export const COLD = [
  ...['map', 'filter', 'scan', 'distinct', 'twice', 'later', 'lookUp', 'diamond'],
  ...['combine', 'combine3', 'withLatest', 'merge', 'race', 'switch'],
  ...['takeUntil', 'skipUntil', 'sample', 'buffer', 'window'],
];
/** Joins whose ties go by the order of the writes, and then by that of their inputs. */
export const IN_ORDER = [
  ...['flatten', 'exhaust', 'audit', 'debounce', 'throttle', 'delayWhen', 'zip', 'flushed'],
  ...['bufferWhen', 'windowWhen', 'bufferToggle', 'windowToggle'],
];
/** Operators with fan-outs inside, which the program joins again. */
export const BRANCHING = ['groups', 'groupBeside', 'windowCount', 'published'];
/** Connected from the start, except `refCounted`, which runs only while it is subscribed. */
export const SHARED = ['share', 'shareReplay', 'hot', 'refCounted'];
export const PUBLISHED = ['publish', 'publishReplay'];
export const SIGNALS = ['derived', 'branching', 'select', 'hold', 'fold'];
/** A `BehaviorSubject` and a state that a subscriber writes to. */
export const HAND_MADE = ['toBehavior', 'toState'];

export interface Node {
  kind: string;
  inputs: number[];
}

export type Change =
  | { type: 'subscribe'; node: number; reads: number }
  | { type: 'effect'; inputs: number[] }
  | { type: 'leave'; watcher: number };

export interface Turn {
  type: 'write';
  /** Several are a batch. */
  writes: [source: number, value: number][];
  /** What a subscriber does on its first value of the turn. */
  meanwhile: { watcher: number; change: Change } | null;
}

export interface Program {
  nodes: Node[];
  /** Subscribed to as soon as they exist. The oracle predicts nothing for them. */
  bystanders: number[];
  steps: (Change | Turn)[];
}

/** The function behind every projector. Few results, so that equal values are common. */
export const mix = (id: number, values: number[]) =>
  values.reduce((sum, value, i) => sum + value * (i + 1), id) % 7;

export const isSignal = ({ kind }: Node) =>
  ['behavior', 'state', ...SIGNALS, ...HAND_MADE].includes(kind);

/** Whether a write made by hand leads to this node. */
export const followsHand = (nodes: Node[], id: number): boolean =>
  HAND_MADE.includes(nodes[id].kind) || nodes[id].inputs.some((i) => followsHand(nodes, i));

const ARITY = {
  ...{ later: 2, lookUp: 2, combine: 2, combine3: 3, withLatest: 2, merge: 2, race: 2, switch: 3 },
  ...{ takeUntil: 2, skipUntil: 2, sample: 2, buffer: 2, window: 2, derived: 2, branching: 3 },
  ...{ groupBeside: 2, queued: 2, windowWhenEither: 2, trailing: 2, switchScan: 2, mergeScan: 2 },
  repeated: 2,
  ...Object.fromEntries(IN_ORDER.map((kind) => [kind, 2])),
};

/** Whether a node's value depends on the present alone, whenever it was subscribed. */
function isTimeless(nodes: Node[], node: Node) {
  if (isSignal(node)) return true;
  const kinds = ['map', 'combine', 'combine3', 'switch', 'diamond', 'refCounted'];
  return kinds.includes(node.kind) && node.inputs.every((i) => isTimeless(nodes, nodes[i]));
}

/** Picks among the nodes that fit, counting back from the newest. The first node always fits. */
function pick(nodes: Node[], choice: number, fits: (node: Node) => boolean = () => true) {
  const fitting = [...nodes.keys()].filter((i) => fits(nodes[i]));
  return fitting.at(-1 - (choice % fitting.length));
}

function addNode(nodes: Node[], kind: string, choices: number[]) {
  const inputs = choices.slice(0, ARITY[kind] ?? 1).map((choice, place) => {
    const readsSignal =
      ['derived', 'branching', 'select'].includes(kind) || (kind === 'lookUp' && place === 1);
    if (readsSignal) return pick(nodes, choice, isSignal);
    return pick(nodes, choice, (node) => kind !== 'refCounted' || isTimeless(nodes, node));
  });
  nodes.push({ kind, inputs });
}

export function programs({ kinds, sources = SOURCES, batches = true, effects = true }) {
  const choice = fc.nat(11);
  const change = fc.tuple(
    fc.constantFrom('subscribe', 'subscribe', 'leave', effects ? 'effect' : 'subscribe'),
    choice,
    choice,
  );
  const turn = fc.record({
    writes: fc.array(fc.tuple(choice, fc.nat(6)), { minLength: 1, maxLength: batches ? 3 : 1 }),
    meanwhile: fc.option(fc.tuple(choice, change), { freq: 2 }),
  });
  const node = fc.tuple(fc.constantFrom<string>(...kinds), choice, choice, choice);
  return fc
    .record({
      roots: fc.array(fc.constantFrom(...sources), { maxLength: 3 }),
      rest: fc.array(node, { maxLength: 9, size: 'max' }),
      bystanders: fc.array(choice, { maxLength: 3 }),
      first: fc.array(choice, { minLength: 1, maxLength: 3 }),
      steps: fc.array(fc.oneof(turn, turn, turn, change), { maxLength: 10, size: 'max' }),
    })
    .map(({ roots, rest, bystanders, first, steps }): Program => {
      const nodes = ['behavior', ...roots].map((kind) => ({ kind, inputs: [] }));
      for (const [kind, ...choices] of rest) addNode(nodes, kind, choices);
      const toChange = ([type, a, b]): Change => {
        if (type === 'leave') return { type, watcher: a };
        const reads = pick(nodes, b, isSignal);
        if (type === 'effect') return { type, inputs: [pick(nodes, a, isSignal), reads] };
        return { type, node: pick(nodes, a), reads };
      };
      const toTurn = ({ writes, meanwhile }): Turn => ({
        type: 'write',
        writes: [...new Map<number, number>(writes.map(([s, v]) => [s % (roots.length + 1), v]))],
        meanwhile: meanwhile && { watcher: meanwhile[0], change: toChange(meanwhile[1]) },
      });
      return withListing({
        nodes,
        bystanders: bystanders.map((i) => pick(nodes, i)),
        steps: [
          ...first.map((i) => toChange(['subscribe', i, i])),
          ...steps.map((step) => (Array.isArray(step) ? toChange(step) : toTurn(step))),
        ],
      });
    });
}

/** Programs that subscribe, and then write several times to one `Subject`. */
export function bursts(kinds: string[]) {
  return programs({ kinds, sources: ['subject'], batches: false })
    .filter(({ nodes }) => nodes[1]?.kind === 'subject')
    .map(({ nodes, bystanders, steps }) => {
      const turns = steps
        .filter((step) => step.type === 'write')
        .map(({ writes }): Turn => ({
          type: 'write',
          writes: [[1, writes[0][1]]],
          meanwhile: null,
        }));
      const subscriptions = steps.filter(({ type }) => type === 'subscribe');
      return withListing({ nodes, bystanders, steps: [...subscriptions, ...turns] });
    });
}

/** Makes a counterexample readable. */
function withListing(program: Program): Program {
  const listing = () =>
    [
      '',
      ...program.nodes.map(
        ({ kind, inputs }, i) => `n${i} = ${kind}(${inputs.map((n) => `n${n}`)})`,
      ),
      `bystanders: ${program.bystanders}`,
      ...program.steps.map((step) => JSON.stringify(step).replaceAll('"', '')),
    ].join('\n');
  return Object.assign(program, { [fc.toStringMethod]: listing });
}
