import { expectNodes } from './nodes';
import { openTracers } from './trace';
import type { TraceStep } from './types';
import { keysOf, sourcesOf } from './wiring';
import { line, printable, title } from './wording';

/** A longer chain prints as its two ends. */
const MAX_LINES = 12;

/**
 * Why `node` last ran or changed: that step, then its cause, and so on back to the write. It prints
 * as one line per step, and is empty if the node has not run since `trace()` began.
 *
 * @example
 * const recording = trace();
 * price.value = 12;
 * console.log(String(why(total)));
 */
export function why(node: object): readonly TraceStep[] {
  const nodes = expectNodes('why', node);
  const [tracer] = openTracers;
  if (tracer === undefined) {
    throw new Error(
      'why() needs an open recording. Call trace() before the write, and ask before you end it.',
    );
  }
  const { journal } = tracer;
  const own = [...nodes, ...keysOf(nodes[0])].flatMap((each) => journal.lastStepOf(each) ?? []);
  // A view of a list has no steps of its own.
  const steps = own.length ? own : sourcesOf(nodes[0]).flatMap((s) => tracer.changeOf(s) ?? []);
  const chain: TraceStep[] = [];
  let step: TraceStep | undefined = steps.sort(
    (a, b) => journal.serialOf(b) - journal.serialOf(a),
  )[0];
  for (; step !== undefined; step = step.causes[0]) chain.push(step);
  const silence = `${title(journal.directory.of(nodes[0]))} has not run since trace() began.`;
  return printable(chain, () => (chain.length === 0 ? silence : tell(chain)));
}

function tell(chain: readonly TraceStep[]): string {
  const lines = chain.flatMap((step, i) => {
    const others = (chain[i - 1]?.causes ?? []).slice(1).map(({ node }) => title(node));
    const also = others.length > 3 ? `${others.length} more` : others.join(', ');
    const text = i === 0 ? line(step) : `because ${line(step)}${also && ` (and ${also})`}`;
    return step.abridged ? [text, '…'] : text;
  });
  if (lines.length > MAX_LINES) lines.splice(MAX_LINES / 2, lines.length - MAX_LINES + 1, '…');
  return lines.join('\n  ');
}
