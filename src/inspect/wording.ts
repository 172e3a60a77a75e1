/** Nodes and steps as lines of text. */
import type { TraceNode, TraceStep } from './types';

export function title({ id, kind, name }: TraceNode): string {
  return name === '' ? `${kind} #${id}` : `${kind} ${JSON.stringify(name)}`;
}

const VERBS: Partial<Record<TraceNode['kind'], string>> = {
  held: 'changed',
  join: 'was fed',
  property: 'changed',
  subject: 'emitted',
  share: 'emitted',
  stream: 'emitted',
  subscriber: 'got',
};

export function verbOf({ node, action, after }: TraceStep): string {
  if (action === 'complete') return 'completed';
  if (action === 'error') return node.kind === 'subscriber' ? 'got the error' : 'failed';
  if (action === 'write') return node.kind.endsWith('subject') ? 'was given' : 'was written';
  const emits = (node.kind === 'join' || node.kind === 'flow') && after !== undefined;
  return emits ? 'emitted' : (VERBS[node.kind] ?? 'ran');
}

export function changeOf({ key, before, after }: TraceStep): string {
  const values = before === undefined ? (after ?? '') : `${before} → ${after ?? '…'}`;
  return key === undefined ? values : `${key} ${values}`;
}

export function line(step: TraceStep): string {
  const change = changeOf(step).replace(/[\r\n]+/g, ' ');
  const site = step.site === undefined ? '' : ` at ${step.site}`;
  const undone = step.undone ? ' (taken back)' : '';
  return `${title(step.node)} ${verbOf(step)}${change && `: ${change}`}${site}${undone}`;
}

/** Makes `data` print as `text()`, in a template string and in Node's console. */
export function printable<T extends object>(data: T, text: () => string): T {
  return Object.defineProperties(data, {
    toString: { value: text },
    [Symbol.for('nodejs.util.inspect.custom')]: { value: text },
  });
}
