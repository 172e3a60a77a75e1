import type { Draft } from './draft';
import type { Format, Path } from './format';
import { json } from './json';
import { Refusal } from './refusal';
import { yaml } from './yaml';

/** A string to be set in one of the project's files. */
export interface Setting {
  file: string;
  path: Path;
  value: string;
  /** If the key is new, it goes before this one. */
  nextKey?: string;
}

/** One change that was made, with all that it takes to reverse it. */
export interface Edit {
  file: string;
  /** Empty if the file itself was made. */
  path: Path;
  /** The source text that was there, if any. */
  before?: string;
  /** The string that was set. Without it, the edit made an empty mapping for later edits to fill. */
  value?: string;
}

const formatOf = (file: string): Format => (file.endsWith('.yaml') ? yaml : json);

/**
 * The keys of a mapping in a file, each with its value if that is a string.
 *
 * @example
 * entriesAt(draft, 'package.json', ['overrides']); // [['rxjs', '7.8.1']]
 */
export function entriesAt(draft: Draft, file: string, path: Path): [string, string | undefined][] {
  const [format, text] = [formatOf(file), draft.read(file) ?? ''];
  const valueAt = (key: string): string | undefined =>
    format.unquote(format.read(text, [...path, key])!);
  return (format.keys(text, path) ?? []).map((key) => [key, valueAt(key)]);
}

/**
 * Makes a setting, and the mappings on the way to it. Returns the edits, in order.
 *
 * @example
 * const edits = apply(draft, { file: 'package.json', path: ['overrides', 'a'], value: '1' });
 */
export function apply(draft: Draft, { file, path, value, nextKey }: Setting): Edit[] {
  const format = formatOf(file);
  const edits: Edit[] = draft.read(file) === undefined ? [{ file, path: [] }] : [];
  let text = draft.read(file) ?? '';
  for (let depth = 1; depth < path.length; depth++) {
    const parent = path.slice(0, depth);
    const [before, keys] = [format.read(text, parent), format.keys(text, parent)];
    if (keys?.length) continue;
    if (before !== undefined && !keys) {
      const shape = format === json ? 'an object' : 'a mapping with one key on each line';
      throw new Refusal(`"${parent.join('.')}" in ${file} has to be ${shape}.`);
    }
    edits.push({ file, path: parent, before });
    text = format.write(text, parent, format.empty);
  }
  edits.push({ file, path, before: format.read(text, path), value });
  draft.write(file, format.write(text, path, format.quote(value), nextKey));
  return edits;
}

/**
 * Reverses edits, but for those that somebody has since written over. Returns the reversed ones.
 *
 * @example
 * revert(draft, apply(draft, setting)); // the file is as it was
 */
export function revert(draft: Draft, edits: readonly Edit[]): Edit[] {
  return edits
    .toReversed()
    .filter((edit) => revertOne(draft, edit))
    .reverse();
}

function revertOne(draft: Draft, { file, path, before, value }: Edit): boolean {
  const [format, text] = [formatOf(file), draft.read(file)];
  if (text === undefined) return false;
  if (path.length === 0) {
    if (text === '') draft.write(file, undefined);
    return text === '';
  }
  const isIntact =
    value === undefined
      ? format.keys(text, path)?.length === 0
      : format.unquote(format.read(text, path) ?? '') === value;
  if (isIntact) draft.write(file, format.write(text, path, before));
  return isIntact;
}

/**
 * A line of the report for each edit that set a string.
 *
 * @example
 * describe(edits, 'made'); // ['  package.json: overrides > a is now 1']
 */
export function describe(edits: readonly Edit[], how: 'made' | 'reversed'): string[] {
  return edits.flatMap(({ file, path, before, value }) => {
    if (value === undefined) return [];
    const old = before && formatOf(file).unquote(before);
    const made = `is now ${value}${old ? ` (was ${old})` : ''}`;
    const reversed = old ? `is ${old} again` : 'is removed';
    return `  ${file}: ${path.join(' > ')} ${how === 'made' ? made : reversed}`;
  });
}
