/**
 * JSON has no Maps, no Sets and no way to hold one object twice. A patch with any of those writes
 * arrays and `null` in their place, and says in `revive` what they stand for.
 */
import { Copier } from './copy';
import type { Patch, Path, Values } from './patch';
import { accessOf, addKey, ENTRIES, isObject, PROPERTIES, type Data } from './plain';

/** Both paths start at the patch, and lead through its JSON. */
interface Note {
  readonly at: Path;
  readonly as: 'Map' | 'Set' | Path;
}

class Encoder {
  /** Whether `JSON.stringify` can write the value as it is, at worst with some objects twice. */
  private isWritable = true;
  private readonly firsts = new Map<object, Path>();
  private readonly open = new Set<object>();

  constructor(private readonly notes: Note[]) {}

  encodeField(values: Values, field: keyof Values): unknown {
    const encoded = this.encode(values[field], [field]);
    return this.isWritable ? values[field] : encoded;
  }

  private encode(value: unknown, at: Path): unknown {
    const access = isObject(value) && typeof value.toJSON !== 'function' && accessOf(value);
    if (!access) return value;
    const container = value as Data;
    const first = this.firsts.get(container);
    if (first !== undefined) {
      if (this.open.has(container)) this.isWritable = false;
      this.notes.push({ at, as: first });
      return null;
    }
    this.firsts.set(container, at);
    this.open.add(container);
    let encoded: unknown;
    if (access !== PROPERTIES) {
      this.isWritable = false;
      this.notes.push({ at, as: access === ENTRIES ? 'Map' : 'Set' });
      encoded = this.encodeItems([...(value as object as Iterable<unknown>)], at);
    } else if (Array.isArray(value)) {
      encoded = this.encodeItems(value, at);
    } else {
      const entries = Object.entries(container);
      encoded = Object.fromEntries(entries.map(([k, item]) => [k, this.encode(item, [...at, k])]));
    }
    this.open.delete(container);
    return encoded;
  }

  private encodeItems(items: unknown[], at: Path): unknown[] {
    return items.map((item, index) => this.encode(item, [...at, index]));
  }
}

/** What `JSON.stringify` writes for `patch`, whose values are `values`. */
export function toJSON(patch: Patch, values: Values): object {
  const revive: Note[] = [];
  const [before, after] = [new Encoder(revive), new Encoder(revive)];
  const json: Data = {};
  for (const field of Object.keys(patch)) {
    const isBefore = field === 'oldValue' || (field === 'key' && patch.op === 'delete');
    json[field] =
      field === 'oldValue' || field === 'value' || field === 'key'
        ? (isBefore ? before : after).encodeField(values, field)
        : (patch as Data)[field];
  }
  return revive.length === 0 ? json : { ...json, revive };
}

class Decoder extends Copier {
  protected override thaws = true;
  /** The Map or Set that an array stands for. */
  readonly collections = new Map<object, object>();

  protected find(value: object): object | undefined {
    return this.collections.get(value) ?? (accessOf(value) && value);
  }
}

/** The values of a patch that was read from JSON, or `null` if its notes do not fit them. */
export function revived({ oldValue, value, key }: Values, notes: unknown): Values | null {
  const values = new Decoder().copy({ oldValue, value, key }) as Data;
  const at = (path: Path): unknown =>
    path.reduce<unknown>(
      (holder, step) =>
        isObject(holder) && accessOf(holder) ? PROPERTIES.get(holder, step) : undefined,
      values,
    );
  if (!Array.isArray(notes) || !notes.every((note: Note) => Array.isArray(note?.at))) return null;
  for (const { at: path, as } of notes as Note[]) {
    if (!Array.isArray(as)) continue;
    const [holder, step, first] = [at(path.slice(0, -1)), path.at(-1)!, at(as)];
    if (!isObject(holder) || !accessOf(holder) || !isObject(first)) return null;
    if (!Object.hasOwn(holder, step) || (Array.isArray(holder) && step === 'length')) return null;
    addKey(holder, step, first);
  }
  const decoder = new Decoder();
  for (const { at: path, as } of notes as Note[]) {
    if (Array.isArray(as)) continue;
    const items = at(path);
    if (!Array.isArray(items) || (as !== 'Set' && !(as === 'Map' && items.every(Array.isArray)))) {
      return null;
    }
    decoder.collections.set(items, as === 'Set' ? new Set(items) : new Map(items));
  }
  return decoder.copy(values) as Values;
}
