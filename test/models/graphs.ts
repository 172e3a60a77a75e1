// Random edits of graphs of objects, arrays, Maps, Sets and class instances, and an oracle that
// describes such a graph. It imports nothing of the library: the edits are plain JavaScript.
import fc from 'fast-check';

export class Point {
  x = 0;
}

const isKeyed = (value) => value instanceof Map || value instanceof Set;
const isGraph = (value) => typeof value === 'object' && value !== null;

/** A text that two graphs share only if their types, values, order, holes and sharing all agree. */
export function describeGraph(root, ids = new Map()) {
  const describe = (value) => {
    if (!isGraph(value)) return typeof value === 'string' ? `"${value}"` : String(value);
    if (ids.has(value)) return `#${ids.get(value)}`;
    ids.set(value, ids.size);
    if (value instanceof Set) return `Set(${[...value].map(describe)})`;
    if (value instanceof Map)
      return `Map(${[...value].map((pair) => pair.map(describe).join('='))})`;
    const fields = Object.keys(value).map((key) => `${key}:${describe(value[key])}`);
    if (Array.isArray(value)) return `[${value.length}|${fields}]`;
    return `${value instanceof Point ? 'Point' : ''}{${fields}}`;
  };
  return describe(root);
}

/** Every object that `root` reaches, in a fixed order. */
export function objectsOf(root) {
  const ids = new Map();
  describeGraph(root, ids);
  return [...ids.keys()];
}

const NAMES = ['a', 'b', 'c', 'd', '1', '[[0]]'];
const JSON_ATOMS = [0, 1, 2, 'a', 'b', '1', '[[0]]', true, null];

/** With `json`, the programs make nothing that JSON would change: no holes, NaN or instances. */
export function programs({ json = false } = {}) {
  const atom = fc.constantFrom(...JSON_ATOMS, ...(json ? [] : [NaN, undefined]));
  const kinds = ['object', 'array', 'map', 'set', ...(json ? [] : ['point'])];
  const { value } = fc.letrec<any>((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.record({ atom }),
      fc.record({ ref: fc.nat(40) }),
      fc.record({
        kind: fc.constantFrom(...kinds),
        items: fc.array(tie('value'), { maxLength: 4 }),
      }),
    ),
  }));
  const edit = fc.record({
    target: fc.nat(40),
    kind: fc.nat(json ? 7 : 10),
    at: fc.nat(5),
    values: fc.array(value, { minLength: 2, maxLength: 3 }),
  });
  const { step } = fc.letrec<any>((tie) => ({
    step: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: edit, weight: 3 },
      fc.record({
        group: fc.constantFrom('batch', 'commit', 'fail'),
        steps: fc.array(tie('step'), { maxLength: 5 }),
      }),
    ),
  }));
  return fc.array(step, { minLength: 5, maxLength: 25 });
}

/** A root, and every object made for it so far, whether or not it is still attached. */
export class World {
  objects = [];
  root;

  /** @param ballast The length of an array in the root, which makes the graph costly to copy. */
  constructor(
    readonly wrap = (object) => object,
    ballast = 0,
  ) {
    const of = (kind, ...items) => ({ kind, items });
    const atoms = [0, 'a', true, 'b'].map((atom) => ({ atom }));
    const list = of('array', of('object', { ref: 0 }), of('object', ...atoms), { atom: 1 });
    const [map, set] = ['map', 'set'].map((kind) => of(kind, { ref: 2 }, ...atoms, { ref: 3 }));
    this.root = wrap(this.make(of('object', list, map, set)));
    if (ballast !== 0) this.root.ballast = new Array(ballast).fill(0);
  }

  make(spec) {
    if ('atom' in spec) return spec.atom;
    if ('ref' in spec) return this.objects[spec.ref % this.objects.length];
    const made = new { object: Object, array: Array, map: Map, set: Set, point: Point }[
      spec.kind
    ]();
    // Listed first, so that it can hold itself.
    const slot = this.objects.push(made) - 1;
    const items = spec.items.map((item) => this.make(item));
    const isSameObject = (a, b) => isGraph(a) && isGraph(b) && this.wrap(a) === this.wrap(b);
    items.forEach((item, i) => {
      if (!isKeyed(made)) return void (made[Array.isArray(made) ? i : NAMES[i]] = item);
      const key = [...made.keys()].find((key) => isSameObject(key, item)) ?? item;
      if (made instanceof Set) made.add(key);
      else made.set(key, items[(i + 1) % items.length]);
    });
    this.objects[slot] = this.wrap(made);
    return made;
  }

  edit({ target, kind, at, values }) {
    const object = this.objects[target % this.objects.length];
    const [first, ...rest] = values.map((spec) => this.make(spec));
    if (isKeyed(object)) {
      const present = [...object.keys()][at % object.size];
      if (kind === 0) object.clear();
      else if (kind < 4) object.delete(kind === 1 ? first : present);
      else if (object instanceof Set) object.add(first);
      else object.set(kind < 6 && object.size !== 0 ? present : first, rest[0]);
    } else if (!Array.isArray(object)) {
      if (kind < 4) delete object[NAMES[at]];
      else object[NAMES[at]] = first;
    } else {
      [
        () => object.push(first, ...rest),
        () => object.pop(),
        () => object.shift(),
        () => object.unshift(first),
        () => object.splice(at, 1, ...rest),
        () => object.reverse(),
        () => (object[Math.min(at, object.length)] = first),
        () => (object.length = Math.min(at, object.length)),
        () => (object[at] = first),
        () => delete object[at],
        () => (object.length = at),
      ][kind]();
    }
  }

  /** Runs a step. Without `groups` it is the oracle, and leaves out what is going to fail. */
  run(step, groups?, afterEdit = () => {}) {
    if (!step.group) return void (this.edit(step), afterEdit());
    const body = () => step.steps.forEach((inner) => this.run(inner, groups, afterEdit));
    if (step.group !== 'fail') return groups ? groups[step.group](body) : body();
    const count = this.objects.length;
    groups?.fail(body);
    this.objects.length = count;
  }
}

export const settings = {
  seed: Number(process.env.FC_SEED ?? 12),
  numRuns: Number(process.env.FC_RUNS ?? 100),
};
