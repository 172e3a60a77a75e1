/** Listens to calls of a method from outside, so that the engine needs no hook and pays for none. */

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Runs in place of a method. `proceed` runs the method, and returns its result. */
export type Around<Self, Args> = (self: Self, args: Args, proceed: () => unknown) => unknown;

interface Seam {
  readonly original: Method;
  /** Innermost first. */
  readonly layers: Set<{ around: Around<never, never> }>;
}

const seams = new WeakMap<object, Map<string, Seam>>();

function wrap(method: Method, { around }: { around: Around<never, never> }): Method {
  return function (...args) {
    return around(this as never, args as never, () => method.apply(this, args));
  };
}

/**
 * Wraps a method that `prototype` itself defines, and returns what takes the wrapper off. Wrappers
 * nest, and come off in any order; after the last one, the method is the original again.
 */
export function intercept<Self extends object, Args extends unknown[] = []>(
  prototype: Self,
  key: string,
  around: Around<Self, Args>,
): () => void {
  if (!Object.hasOwn(prototype, key)) {
    throw new TypeError(`${prototype.constructor.name} has no method ${key} to intercept.`);
  }
  const methods = prototype as Record<string, Method>;
  const open = seams.get(prototype) ?? new Map<string, Seam>();
  const seam: Seam = open.get(key) ?? { original: methods[key], layers: new Set() };
  const install = (): void => {
    methods[key] = [...seam.layers].reduce(wrap, seam.original);
    if (seam.layers.size === 0) open.delete(key);
  };
  const layer = { around };
  seams.set(prototype, open.set(key, seam));
  seam.layers.add(layer);
  install();
  return () => {
    if (seam.layers.delete(layer)) install();
  };
}
