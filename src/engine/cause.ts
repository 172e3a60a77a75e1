/**
 * Which write a value follows from. Joins compare causes to put a turn's values in order.
 *
 * Two values are *in step* unless they follow from different events of one fan-out.
 */
export interface Cause {
  /** The write's place in the turn. A write made inside a subscriber shares its cause's place. */
  readonly order: number;
  /** Tells apart writes of one place: the later write has the higher number. */
  readonly serial: number;
  /** For each fan-out upstream that has several events waiting, the event that this came from. */
  readonly steps: Steps | null;
  /** Follows from such an event other than the first. */
  readonly repeat: boolean;
  /** Follows from a value of a signal or `BehaviorSubject` that may not be its batch's last. */
  readonly replaced: boolean;
}

export type Steps = ReadonlyMap<object, number>;

let writes = 1;

/** A cause for a write made now. `within` is the cause of the subscriber that makes it, if any. */
export function newCause(within?: Cause): Cause {
  const serial = writes++;
  return {
    order: within ? within.order : serial,
    serial,
    steps: within ? within.steps : null,
    repeat: false,
    replaced: false,
  };
}

/** Serves every turn that one write opens, which spares that write an allocation. */
export const FIRST_WRITE: Cause = {
  order: 0,
  serial: 0,
  steps: null,
  repeat: false,
  replaced: false,
};

/** Negative if the write behind `a` came before the write behind `b`, zero if it is the same. */
export function compareWrites(a: Cause, b: Cause): number {
  return a.order - b.order || a.serial - b.serial;
}

/** Whether `a` follows from a later event of some fan-out than `b` does. */
export function isAfter(a: Steps | null, b: Steps | null): boolean {
  if (a === null || b === null) return false;
  for (const [fanOut, step] of a) {
    if (step > (b.get(fanOut) ?? step)) return true;
  }
  return false;
}

/** The steps of both; `pick` chooses where both name a fan-out. */
export function joinSteps(
  a: Steps | null,
  b: Steps | null,
  pick: (x: number, y: number) => number,
): Steps | null {
  if (a === null || b === null) return a ?? b;
  const steps = new Map(a);
  for (const [fanOut, step] of b) steps.set(fanOut, pick(step, steps.get(fanOut) ?? step));
  return steps;
}

/** `cause`, passed on as event number `step` of `fanOut`. */
export function atStep(cause: Cause, fanOut: object, step: number): Cause {
  return { ...cause, steps: new Map(cause.steps).set(fanOut, step) };
}

/** The write behind `cause`, whichever of its events this is. A signal has only one value a turn. */
export function wholeWrite(cause: Cause | null): Cause | null {
  return cause?.steps ? { ...FIRST_WRITE, order: cause.order, serial: cause.serial } : cause;
}

export function replaced(cause: Cause): Cause {
  return { ...cause, replaced: true };
}
