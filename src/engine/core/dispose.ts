declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

/** Ends at the end of the block that holds it with `using`. */
export interface Usable {
  [Symbol.dispose](): void;
}

/** Where the platform has no `Symbol.dispose`, compilers of `using` look for this one. */
export const dispose: typeof Symbol.dispose = (Symbol.dispose ??
  Symbol.for('Symbol.dispose')) as never;
