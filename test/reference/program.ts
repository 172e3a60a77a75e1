/** The programs that the reference interpreter and the engine both run. */
import fc from 'fast-check';

export const SOURCES = ['subject', 'behavior'];
/** `writing` is a stock operator that writes to a source, as a `tap` would. */
export const UNARY = ['odd', 'writing', 'share', 'shareReplay'];
export const BINARY = ['combine', 'withLatest', 'merge', 'takeUntil', 'switch'];

export interface Node {
  kind: string;
  /** Earlier nodes. For `writing`, the second is the source that it writes to. */
  inputs: number[];
}

export type Step =
  /** If it has a target, the subscriber writes to that, and then reads it with `take(1)`. */
  | { type: 'subscribe'; node: number; target: number | null }
  /** Several are a batch. */
  | { type: 'write'; sources: number[] };

export interface Program {
  /** Whether the subjects are those of `rx-lockstep`, which never re-enter a callback. */
  strict: boolean;
  /** How many writes by hand each step may lead to. It makes every loop end. */
  fuel: number;
  nodes: Node[];
  steps: Step[];
}

export const listing = ({ strict, fuel, nodes, steps }: Program) =>
  [
    `strict: ${strict}, fuel: ${fuel}`,
    ...nodes.map(({ kind, inputs }, i) => `n${i} = ${kind}(${inputs.map((n) => `n${n}`)})`),
    ...steps.map((step) => JSON.stringify(step).replaceAll('"', '')),
  ].join('\n');

const choice = fc.nat(59);

export const programs = fc
  .record({
    strict: fc.boolean(),
    fuel: fc.nat(3),
    sources: fc.array(fc.constantFrom(...SOURCES), { minLength: 1, maxLength: 3 }),
    rest: fc.array(fc.tuple(fc.constantFrom(...UNARY, ...BINARY), choice, choice), {
      maxLength: 6,
      size: 'max',
    }),
    subscribers: fc.array(fc.tuple(choice, fc.option(choice, { freq: 2 })), {
      minLength: 1,
      maxLength: 4,
    }),
    writes: fc.array(fc.array(choice, { minLength: 1, maxLength: 2 }), {
      minLength: 1,
      maxLength: 4,
    }),
  })
  .map(({ strict, fuel, sources, rest, subscribers, writes }): Program => {
    const nodes: Node[] = sources.map((kind) => ({ kind, inputs: [] }));
    const anyNode = (n: number) => nodes.length - 1 - (n % nodes.length);
    const anySource = (n: number) => n % sources.length;
    for (const [kind, a, b] of rest) {
      const second =
        kind === 'writing' ? [anySource(b)] : BINARY.includes(kind) ? [anyNode(b)] : [];
      nodes.push({ kind, inputs: [anyNode(a), ...second] });
    }
    const steps: Step[] = [
      ...subscribers.map(([node, target]): Step => ({
        type: 'subscribe',
        node: anyNode(node),
        target: target === null ? null : anySource(target),
      })),
      ...writes.map((all): Step => ({ type: 'write', sources: [...new Set(all.map(anySource))] })),
    ];
    const program = { strict, fuel, nodes, steps };
    return Object.assign(program, { [fc.toStringMethod]: () => listing(program) });
  });

/**
 * Every program with two sources, `size` other nodes and two subscribers, of which one has the last
 * node. Each source is then written alone, both in a batch, and each alone again.
 */
export function* everyProgram(size: number): Generator<Program> {
  const range = (length: number) => [...Array(length).keys()];
  function* graphs(nodes: Node[]): Generator<Node[]> {
    if (nodes.length === size + 2) return yield nodes;
    for (const kind of [...UNARY, ...BINARY]) {
      const seconds =
        kind === 'writing' ? [0, 1] : BINARY.includes(kind) ? range(nodes.length) : [];
      for (const a of range(nodes.length)) {
        for (const inputs of seconds.length ? seconds.map((b) => [a, b]) : [[a]]) {
          yield* graphs([...nodes, { kind, inputs }]);
        }
      }
    }
  }
  const writes = [[0], [1], [1, 0], [0], [1]].map((sources): Step => ({ type: 'write', sources }));
  const subscriptions = (node: number) =>
    [null, 0, 1].map((target): Step => ({ type: 'subscribe', node, target }));
  for (const kinds of SOURCES.flatMap((a, i) => SOURCES.slice(i).map((b) => [a, b]))) {
    for (const nodes of graphs(kinds.map((kind) => ({ kind, inputs: [] })))) {
      for (const last of subscriptions(size + 1)) {
        for (const other of range(size + 2).flatMap(subscriptions)) {
          for (const strict of [false, true]) {
            yield { strict, fuel: 2, nodes, steps: [other, last, ...writes] };
            yield { strict, fuel: 2, nodes, steps: [last, other, ...writes] };
          }
        }
      }
    }
  }
}
