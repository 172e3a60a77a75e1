import type { Op } from '../wire/messages';

/** The reader's copy of one source. On a misfit its methods throw, and a transaction takes back the rest. */
export interface Twin {
  /** What the user gets. */
  readonly face: object;
  apply(op: Op, payload: unknown): void;
  /** @param missed How many changes it lacks, or `undefined` if the snapshot is of another run. */
  restore(op: Op | undefined, payload: unknown, missed: number | undefined): void;
  /** The mirror has ended. */
  close?(): void;
}

export function refuseWrite(): never {
  throw new TypeError(
    'A twin is read-only. To write, expose a stream of requests that the other side mirrors.',
  );
}
