// Oracles for model tests. They work on plain objects, and import nothing of the library.

export const isContainer = (value) =>
  Array.isArray(value) || (value?.constructor === Object && !Object.isFrozen(value));

export const define = (object, key, value) =>
  Object.defineProperty(object, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });

/** A text that two graphs share only if their values, key order, holes and sharing all agree. */
export function shapeOf(root) {
  const ids = new Map();
  const describe = (value) => {
    if (!isContainer(value)) return Object.is(value, -0) ? '-0' : String(value);
    if (ids.has(value)) return `#${ids.get(value)}`;
    ids.set(value, ids.size);
    const fields = Object.keys(value).map((key) => `${key}:${describe(value[key])}`);
    return Array.isArray(value) ? `[${value.length}|${fields}]` : `{${fields}}`;
  };
  return describe(root);
}

export const at = (root, path) => path.reduce((object, key) => object[key], root);

export function applyPatch(root, { op, path, index, oldValue, value, references = [] }: any) {
  const referents = references.map(({ from }) => at(root, from));
  const depth = op === 'splice' ? path.length : path.length - 1;
  const target = at(root, path.slice(0, depth));
  const key = path.at(-1);
  if (op === 'splice') {
    target.splice(index, oldValue.length, ...value);
    for (let i = 0; i < value.length; i++) if (!(i in value)) delete target[index + i];
  } else if (op === 'delete') delete target[key];
  else if (op === 'add') define(target, key, value);
  else target[key] = value;
  references.forEach(({ path }, i) => {
    define(at(root, path.slice(0, -1)), path.at(-1), referents[i]);
  });
}
