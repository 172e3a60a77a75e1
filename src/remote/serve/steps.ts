/**
 * A reader makes each *step* of a turn one batch. In a batch only the first events of its streams are
 * simultaneous, so a turn in which a stream fires again needs more than one:
 *
 *   batch(() => { n.next(1); n.next(2); })     steps: [n 1, tenfold 10], [n 2, tenfold 20]
 */
import type { Cause } from '../../engine/core/cause';

export interface Emission {
  readonly stream: object;
  readonly json: string;
  /** Emissions with the same `order` and `instant` follow from one event, and so stay together. */
  readonly order: Cause['order'];
  readonly instant: Cause['instant'];
}

export function append(changes: string, change: string): string {
  return changes === '' ? change : `${changes},${change}`;
}

/** The JSON of the steps. The first also has `values`, the changes of all that is no stream. */
export function stepsOf(values: string, emissions: readonly Emission[]): string {
  if (emissions.length === 0) return `[${values}]`;
  if (emissions.length === 1) return `[${append(values, emissions[0].json)}]`;
  const steps = [values];
  const fired = new Set<object>();
  for (const group of groupsOf(emissions).flatMap(split)) {
    if (group.some(({ stream }) => fired.has(stream))) {
      steps.push('');
      fired.clear();
    }
    for (const { stream, json } of group) {
      steps.push(append(steps.pop()!, json));
      fired.add(stream);
    }
  }
  return steps.map((changes) => `[${changes}]`).join();
}

/** An emission joins the group of its cause, unless it would overtake one of its own stream there. */
function groupsOf(emissions: readonly Emission[]): Emission[][] {
  const groups: Emission[][] = [];
  const ofCause = new Map<string, number>();
  const ofStream = new Map<object, number>();
  for (const emission of emissions) {
    const cause = `${emission.order} ${emission.instant}`;
    if (!ofCause.has(cause)) ofCause.set(cause, groups.push([]) - 1);
    const index = Math.max(ofCause.get(cause)!, ofStream.get(emission.stream) ?? 0);
    ofStream.set(emission.stream, index);
    groups[index].push(emission);
  }
  return groups;
}

/**
 * Streams that answer one event several times take turns, in the order of their arrival. One that
 * answers once goes first, as a join here would show its settled value beside each of the others'.
 */
function split(group: readonly Emission[]): Emission[][] {
  const counts = new Map<object, number>();
  for (const { stream } of group) counts.set(stream, (counts.get(stream) ?? 0) + 1);
  const parts: Emission[][] = [[]];
  const fired = new Set<object>();
  for (const emission of group) {
    if (fired.has(emission.stream)) {
      parts.push([]);
      fired.clear();
    }
    fired.add(emission.stream);
    parts.at(counts.get(emission.stream) === 1 ? 0 : -1)!.push(emission);
  }
  return parts;
}
