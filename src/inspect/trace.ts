import { Subscription } from 'rxjs';
import { reportUnhandled } from '../engine/core/errors';
import { expectOptions } from '../support/arguments';
import { dispose, type Usable } from '../engine/core/dispose';
import { followBirths } from './birthplaces';
import { Census, label, listResidents } from './census';
import { Crossings } from './crossings';
import { Differences } from './differences';
import { followJoins } from './follow-joins';
import { followSignals } from './follow-signals';
import { followStreams } from './follow-streams';
import { watchStockJoins } from './stock-joins';
import { Tracer } from './tracer';
import type { TraceDifference, TraceTurn, TraceWarning } from './types';
import { printable } from './wording';

const MAX_WARNINGS = 100;

/**
 * What `trace` has recorded. Unsubscribing stops it, and what it has stays readable.
 *
 * @example
 * using recording: Recording = trace();
 */
export interface Recording extends Subscription, Usable {
  /** The latest turns, oldest first. */
  readonly turns: readonly TraceTurn[];
  readonly warnings: readonly TraceWarning[];
  /** Each place where the run has differed from RxJS. It prints as a short report. */
  readonly differences: readonly TraceDifference[];
  /** What began during the recording and has not ended. It prints grouped by place. */
  subscribed(): readonly { readonly what: string; readonly site: string }[];
}

/** The tracer behind each recording. */
export const tracers = new WeakMap<object, Tracer>();
/** Those that are recording now, oldest first. */
export const openTracers = new Set<Tracer>();

function expectLimit(name: string, limit: number): number {
  if (Number.isInteger(limit) && limit >= 1) return limit;
  throw new RangeError(
    `trace() expects ${name} to be a whole number, 1 or more, but got ${limit}.`,
  );
}

function listSubscribed(census: Census): ReturnType<Recording['subscribed']> {
  const residents = census.residents();
  const text = listResidents(residents) || 'Nothing is still subscribed.';
  const list = residents.map((resident) => ({
    what: label(resident),
    site: String(resident.site),
  }));
  return printable(list, constant(text));
}

/** Apart, so that its closure holds the text and none of the nodes. */
function constant(text: string): () => string {
  return () => text;
}

/**
 * Records each turn from now on: the write, where it was made, and what ran.
 *
 * @param options.maxTurns How many of the latest turns are kept. Default 200.
 * @param options.maxSteps How many steps of one turn are kept. Default 500.
 * @param options.onWarning Gets each warning, in a microtask. By default it goes to the console.
 * @example
 * const recording = trace();
 * count.value++;
 * console.log(String(recording.turns[0]));
 * recording.unsubscribe();
 */
export function trace(
  options: {
    maxTurns?: number;
    maxSteps?: number;
    onWarning?: (warning: TraceWarning) => void;
  } = {},
): Recording {
  expectOptions('trace', options, {
    maxTurns: 'number',
    maxSteps: 'number',
    onWarning: 'function',
  });
  const { maxTurns = 200, maxSteps = 500 } = options;
  const { onWarning = ({ message }): void => console.warn(`rx-lockstep: ${message}`) } = options;
  const tracer = new Tracer({
    turns: expectLimit('maxTurns', maxTurns),
    steps: expectLimit('maxSteps', maxSteps),
  });

  const warnings = new Map<string, TraceWarning>();
  const warn = (warning: TraceWarning, signature: string): void => {
    if (warnings.has(signature) || warnings.size === MAX_WARNINGS) return;
    warnings.set(signature, warning);
    // Not now: what the handler does must not become part of the turn.
    Promise.resolve(warning).then(onWarning).catch(reportUnhandled);
  };
  const crossings = new Crossings(tracer, warn);
  const { journal } = tracer;
  tracer.add(
    watchStockJoins((subscriber, message) => {
      const join = journal.directory.of(subscriber);
      warn({ kind: 'stock join', join, turn: journal.count, message }, message);
    }),
  );
  const differences = new Differences();
  tracer.add(differences);
  const census = new Census();
  followBirths(tracer);
  followSignals(tracer, crossings);
  followStreams(tracer, followJoins(tracer, crossings));
  openTracers.add(tracer);

  let leftOver: ReturnType<Recording['subscribed']> | undefined;
  const recording = new Subscription(() => {
    leftOver = listSubscribed(census);
    openTracers.delete(tracer);
    census.unsubscribe();
    tracer.unsubscribe();
  });
  tracers.set(recording, tracer);
  return Object.defineProperties(recording, {
    turns: { get: () => tracer.journal.turns.slice(-maxTurns) },
    warnings: { get: () => [...warnings.values()] },
    differences: { get: () => differences.list() },
    subscribed: { value: () => leftOver ?? listSubscribed(census) },
    [dispose]: { value: () => recording.unsubscribe() },
  }) as Recording;
}
