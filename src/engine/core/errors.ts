import { Observable } from 'rxjs';

/** The names that users gave. Few nodes have one, so nodes carry no field for it. */
export const names = new WeakMap<object, string>();

/** The given name of a node, else its function's name, else its function's first words. */
export function describe(node: { fn?: () => unknown }): string {
  const { fn } = node;
  return `"${names.get(node) ?? (fn ? fn.name || `${fn}`.slice(0, 40) : 'unnamed')}"`;
}

export function runawayError(node: object, what: string): Error {
  return new Error(
    `Runaway loop: ${describe(node)} ${what} in one turn. Make its write conditional.`,
  );
}

/** Reports an error as RxJS reports one that nobody handles. */
export function reportUnhandled(error: unknown): void {
  new Observable((subscriber) => subscriber.error(error)).subscribe();
}
