/**
 * A node of the graph, as a trace knows it. It holds no reference to the node itself.
 *
 * @example
 * const effects = turn.steps.filter(({ node }) => node.kind === 'effect');
 */
export interface TraceNode {
  /** The same for all steps of one node in one recording. */
  readonly id: number;
  readonly kind:
    | 'state'
    | 'derived'
    | 'held'
    | 'collection'
    | 'model'
    | 'property'
    | 'resource'
    | 'link'
    | 'bus'
    | 'subject'
    | 'stock subject'
    | 'share'
    | 'stream'
    | 'join'
    | 'flow'
    | 'effect'
    | 'subscriber';
  /** Its given name, or else its function's or its operator's. It may be empty. */
  readonly name: string;
}

/**
 * One write or one run. Values are short texts, made at that moment.
 *
 * @example
 * for (const { node, before, after } of turn.steps) console.log(node.name, before, after);
 */
export interface TraceStep {
  readonly node: TraceNode;
  readonly action: 'write' | 'run' | 'error' | 'complete';
  /** The part of a collection or a model that was written. */
  readonly key?: string;
  readonly before?: string;
  readonly after?: string;
  /** `file:line:column`, for a write and for a step without a cause. */
  readonly site?: string;
  /** The steps that it follows from directly. */
  readonly causes: readonly TraceStep[];
  /** Its chain was too long to keep, so its cause is the step that began the chain. */
  readonly abridged?: boolean;
  /** A failed transaction took it back. */
  readonly undone?: boolean;
}

/**
 * All that followed from one write or one batch. It prints as one line per step.
 *
 * @example
 * console.log(String(recording.turns.at(-1)));
 */
export interface TraceTurn {
  /** Counts from 1, the turns that have left the buffer included. */
  readonly number: number;
  /** In the order in which they began. The first one opened the turn. */
  readonly steps: readonly TraceStep[];
  /** How many further steps did not fit. */
  readonly omitted: number;
}

/**
 * A join, derivation or effect that has seen the edge of the guarantee crossed.
 *
 * @example
 * trace({ onWarning: ({ message }) => logger.warn(message) });
 */
export interface TraceWarning {
  readonly kind: 'stock fan-out' | 'hand-made write' | 'stock join';
  /** What was fed twice. */
  readonly join: TraceNode;
  /** The number of the turn. */
  readonly turn: number;
  /** Names the join, what fed it twice, and the cure. */
  readonly message: string;
}

/**
 * One place where the run has differed from RxJS. The results are those of the first time.
 *
 * @example
 * const ties = recording.differences.filter(({ kind }) => kind === 'tie');
 */
export interface TraceDifference {
  /** A `'wait'` is one of a `combineLatest`, for a write by hand that did not come. */
  readonly kind: 'glitch' | 'tie' | 'reversal' | 'wait';
  /** The operator, or what else is at that place. */
  readonly what: string;
  /** `file:line:column`. */
  readonly site: string;
  /** In how many turns, or for how many subscribers, it has differed. */
  readonly count: number;
  /** What RxJS would have given, and what was given, as short texts. */
  readonly rxjs: readonly string[];
  readonly lockstep: readonly string[];
}
