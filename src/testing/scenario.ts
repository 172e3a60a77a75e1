/** The random part of a check: what happens to the pipeline, as plain data that can be shrunk. */
import type * as FastCheck from 'fast-check';

export interface Write {
  readonly input: string;
  readonly value: unknown;
}

/** Some writes, or a bystander that subscribes to a node or, if one is there, leaves it. */
export type Action =
  | { readonly writes: readonly Write[]; readonly batched: boolean }
  | { readonly bystander: string; readonly leaves: boolean };

export interface Scenario {
  /** The nodes that have a bystander before the output is subscribed. */
  readonly early: readonly string[];
  readonly actions: readonly Action[];
}

const MAX_EARLY = 3;
const MAX_BATCH = 4;

/** @param nodes The names of all that a bystander may subscribe to. */
export function scenarios(
  fc: typeof FastCheck,
  values: Record<string, FastCheck.Arbitrary<unknown>>,
  nodes: readonly string[],
  maxActions: number,
): FastCheck.Arbitrary<Scenario> {
  const node = fc.constantFrom(...nodes);
  const write = fc.oneof(
    ...Object.entries(values).map(([input, value]) =>
      fc.record({ input: fc.constant(input), value }),
    ),
  );
  // One shape for a write and a batch, so that a batch can shrink to a write.
  const writes = fc.record({
    writes: fc.array(write, { minLength: 1, maxLength: MAX_BATCH }),
    batched: fc.boolean(),
  });
  const bystander = fc.record({ bystander: node, leaves: fc.boolean() });
  const action = fc.oneof({ arbitrary: writes, weight: 3 }, { arbitrary: bystander, weight: 1 });
  return fc.record({
    early: fc.array(node, { maxLength: MAX_EARLY }),
    actions: fc.array(action, { maxLength: maxActions, size: 'max' }),
  });
}

function without<T>(items: readonly T[]): T[][] {
  return items.map((_, omitted) => items.filter((_, i) => i !== omitted));
}

/** Each scenario that has one step or one write less, or one batch undone. */
export function* shorter({ early, actions }: Scenario): Generator<Scenario> {
  for (const rest of without(early)) yield { early: rest, actions };
  for (const rest of without(actions)) yield { early, actions: rest };
  for (const [at, action] of actions.entries()) {
    if (!('writes' in action)) continue;
    const simpler = without(action.writes).map((writes) => ({ ...action, writes }));
    if (action.batched) simpler.push({ writes: [...action.writes], batched: false });
    for (const other of simpler)
      yield { early, actions: actions.map((a, i) => (i === at ? other : a)) };
  }
}
