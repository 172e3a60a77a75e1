export type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the argument has exactly this type: `any` does not pass. */
export declare function exactly<Wanted>(): <Got>(
  got: Got,
  ...mismatch: Same<Got, Wanted> extends true ? [] : [never]
) => void;
