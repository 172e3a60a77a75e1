/** Records the writes to states, collections and models, and the runs of derivations and effects. */
import { Atom, wholes } from '../collections/atoms';
import { REPLACE, StateList } from '../collections/state-list';
import { Table } from '../collections/table';
import type { TreeNode } from '../collections/tree';
import { ctx } from '../engine/core/context';
import { Flag, type Reader } from '../engine/core/nodes';
import { Kind } from '../engine/core/notification';
import { Side } from '../models/link';
import { ModelNode, type Change } from '../models/model-node';
import { DerivedNode } from '../signals/derived';
import { EffectNode } from '../signals/effect';
import { HeldNode, NO_VALUE } from '../signals/held';
import { StateNode } from '../signals/state';
import type { Crossings } from './crossings';
import type { Facts, Step } from './journal';
import { isInner } from './nodes';
import { preview } from './preview';
import { factsOf, type Tracer } from './tracer';

const ABSENT = '(none)';

/** Records a step that sets a value, unless `stamp` shows afterwards that it changed nothing. */
function recordChange(
  tracer: Tracer,
  node: object,
  facts: Facts,
  stamp: (() => unknown) | null,
  proceed: () => unknown,
): unknown {
  const previous = tracer.journal.lastStepOf(node);
  const step = tracer.note(node, facts);
  const before = stamp?.();
  if (node instanceof StateNode || node instanceof HeldNode) tracer.mayChange(node, step);
  return tracer.under(step, () => {
    try {
      return proceed();
    } finally {
      if (stamp !== null && stamp() === before) tracer.journal.retract(node, step, previous);
    }
  });
}

function written(before: string, after: string, key?: string): Facts {
  return { action: 'write', ...(key !== undefined && { key }), before, after };
}

export function followSignals(tracer: Tracer, crossings: Crossings): void {
  followValues(tracer);
  followLinks(tracer);
  followReaders(tracer, crossings);
  followCollections(tracer);
  followModels(tracer);
}

function followValues(tracer: Tracer): void {
  tracer.listen(StateNode.prototype, 'next', (state, [value]: [unknown], proceed) => {
    // The only state that is a part of something else counts the reloads of a resource.
    const resource = wholes.get(state);
    if (resource !== undefined) {
      const step = tracer.note(resource, { action: 'write', after: 'reload()' });
      tracer.mayChange(state, step);
      return tracer.under(step, proceed);
    }
    const facts = written(preview(state.current), preview(value));
    return recordChange(tracer, state, facts, () => state.version, proceed);
  });

  tracer.listen(HeldNode.prototype, 'receive', (held, [kind, value]: [Kind, unknown], proceed) => {
    // Outside a turn it opens one, and comes here again.
    if (!ctx.inTurn) return proceed();
    if (wholes.has(held)) {
      tracer.mayChange(held, tracer.frame?.cause());
      return proceed();
    }
    const facts = factsOf('run', kind, value);
    if (kind !== Kind.Next) return recordChange(tracer, held, facts, null, proceed);
    if (held.current !== NO_VALUE) facts.before = preview(held.current);
    return recordChange(tracer, held, facts, () => held.version, proceed);
  });
}

function followLinks(tracer: Tracer): void {
  const { journal } = tracer;
  tracer.listen(Side.prototype, 'carry', (side, [{ link }]: [{ link: object }], proceed) => {
    const write = journal.lastStepOf(side.signal);
    const cause = write && journal.isOfThisTurn(write) ? write : tracer.frame?.cause();
    return tracer.under(journal.add(link, { action: 'run' }, [cause]), proceed);
  });
}

function followReaders(tracer: Tracer, crossings: Crossings): void {
  function changesSeenBy(reader: Reader): Step[] {
    const changes: Step[] = [];
    for (let link = reader.deps; link !== null; link = link.nextDep) {
      const change = link.version !== link.dep.version && tracer.changeOf(link.dep);
      if (change) changes.push(change);
    }
    return changes;
  }

  function noteRun(reader: Reader): Step {
    const changes = changesSeenBy(reader);
    if (changes.length !== 0) {
      const previous = tracer.journal.lastStepOf(reader);
      if (previous !== undefined) crossings.checkReader(reader, previous, changes);
      return tracer.journal.add(reader, { action: 'run' }, changes);
    }
    const step = tracer.note(reader, { action: 'run' });
    tracer.demanded.add(step);
    return step;
  }

  tracer.listen(DerivedNode.prototype, 'compute', (node, _, proceed) => {
    if (isInner(node)) {
      tracer.mayChange(node, changesSeenBy(node)[0]);
      return proceed();
    }
    const step = noteRun(node);
    if (node.version !== 0 && !(node.flags & Flag.Failed)) step.before = preview(node.current);
    tracer.mayChange(node, step);
    try {
      const value = tracer.under(step, proceed);
      step.after = preview(value);
      return value;
    } catch (error) {
      Object.assign(step, factsOf('run', Kind.Error, error));
      throw error;
    }
  });

  tracer.listen(EffectNode.prototype, 'run', (effect, args: [(e: unknown) => void], proceed) => {
    const step = noteRun(effect);
    const [otherwise] = args;
    args[0] = (error) => {
      Object.assign(step, factsOf('run', Kind.Error, error));
      otherwise(error);
    };
    return tracer.under(step, proceed);
  });
}

function followCollections(tracer: Tracer): void {
  tracer.listen(Atom.prototype, 'change', (atom, _, proceed) => {
    tracer.mayChange(atom, tracer.frame?.cause());
    return proceed();
  });

  type Splice = [index: number, count: number, nodes: TreeNode<unknown>[]];
  tracer.listen(StateList.prototype, REPLACE, (list, [index, count, nodes]: Splice, proceed) => {
    const { sequence } = list['origin'];
    // A preview reads only the first few items, and the length.
    const items = (length: number, at: (i: number) => unknown): string => {
      const first = Array.from({ length: Math.min(length, 5) }, (_, i) => at(i));
      return preview(Object.assign(first, { length }));
    };
    const before = items(count, (i) => sequence.item(index + i));
    const after = items(nodes.length, (i) => nodes[i].item);
    const facts = written(before, after, `[${index}]`);
    return recordChange(tracer, list, facts, () => sequence.latest, proceed);
  });

  for (const method of ['set', 'delete', 'clear']) {
    tracer.listen(Table.prototype, method, (table, [key, value]: unknown[], proceed) => {
      const { entries } = table['data'];
      const isSet = 'add' in table.whole;
      const show = (item: unknown): string => (isSet ? '(present)' : preview(item));
      const entry = entries.get(key);
      const facts =
        method === 'clear'
          ? written(String(entries.size), '0', '.size')
          : written(
              entry ? show(entry.value) : ABSENT,
              method === 'set' ? show(value) : ABSENT,
              `[${preview(key)}]`,
            );
      return recordChange(tracer, table.whole, facts, () => table['stamp'], proceed);
    });
  }
}

function followModels(tracer: Tracer): void {
  /** Its `replace` has been recorded, and may hand the same change on to `write`. */
  let replacing: ModelNode | null = null;

  function record(node: ModelNode, change: Change, proceed: () => unknown): unknown {
    const { op, key, oldValue, value } = change;
    const facts = written(
      op === 'add' ? ABSENT : preview(oldValue),
      op === 'delete' ? ABSENT : preview(value),
      Array.isArray(node.raw) ? `[${String(key)}]` : `[${preview(key)}]`,
    );
    return recordChange(tracer, node, facts, null, proceed);
  }

  type Replacement = [key: PropertyKey, oldValue: unknown, value: unknown];
  tracer.listen(ModelNode.prototype, 'replace', (node, args: Replacement, proceed) => {
    const [key, oldValue, value] = args;
    replacing = node;
    try {
      return record(node, { op: 'replace', key, oldValue, value }, proceed);
    } finally {
      replacing = null;
    }
  });

  tracer.listen(ModelNode.prototype, 'write', (node, [change]: [Change], proceed) => {
    const isRecorded = replacing === node;
    replacing = null;
    return isRecorded ? proceed() : record(node, change, proceed);
  });
}
