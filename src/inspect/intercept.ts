/** Listens to calls of a method from outside, so that the engine needs no hook and pays for none. */

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Runs in place of a method. `proceed` runs the method, and returns its result. */
export type Around<Self, Args> = (self: Self, args: Args, proceed: () => unknown) => unknown;

/** Emptied when it comes off, for somebody may have kept or bound the wrapper. */
interface Layer {
  around: Around<never, never> | null;
}

interface Seam {
  readonly original: Method;
  /** Innermost first. */
  readonly layers: Set<Layer>;
}

const seams = new WeakMap<object, Map<string | symbol, Seam>>();

function wrap(method: Method, layer: Layer): Method {
  return function intercepted(...args) {
    if (layer.around === null) return method.apply(this, args);
    return layer.around(this as never, args as never, () => method.apply(this, args));
  };
}

/**
 * Wraps a method that `prototype` itself defines, and returns what takes the wrapper off. Wrappers
 * nest, and come off in any order; after the last one, the method is the original again.
 */
export function intercept<Self extends object, Args extends unknown[] = []>(
  prototype: Self,
  key: string | symbol,
  around: Around<Self, Args>,
): () => void {
  if (!Object.hasOwn(prototype, key)) {
    throw new TypeError(`${prototype.constructor.name} has no method ${String(key)} to intercept.`);
  }
  const methods = prototype as Record<string | symbol, Method>;
  const open = seams.get(prototype) ?? new Map<string | symbol, Seam>();
  const seam: Seam = open.get(key) ?? { original: methods[key], layers: new Set() };
  const install = (): void => {
    methods[key] = [...seam.layers].reduce(wrap, seam.original);
    if (seam.layers.size === 0) open.delete(key);
  };
  const layer: Layer = { around };
  seams.set(prototype, open.set(key, seam));
  seam.layers.add(layer);
  install();
  return () => {
    layer.around = null;
    if (seam.layers.delete(layer)) install();
  };
}
