/** How much of the turn a value may see. Mostly that is all of it: the present. */

/** A fan-out with several events in play. */
export interface FanOut {
  /** Its events are versions of one value, so code that asks for it by hand gets the last. */
  readonly holdsValue: boolean;
  /** The number of its last event. */
  readonly written: number;
  /** That event, if it is an error or the completion. */
  readonly ending?: object | null;
}

/** For each such fan-out upstream, the numbers of the events for which a value stands. */
export type Steps = ReadonlyMap<FanOut, { readonly from: number; readonly to: number }>;

/** It sees the instants up to `horizon`, and of each fan-out in `steps`, the events up to `to`. */
export interface View {
  readonly horizon: number;
  readonly steps: Steps | null;
}
