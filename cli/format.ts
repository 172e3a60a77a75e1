/** The keys that lead to a value, outermost first. */
export type Path = readonly string[];

/**
 * Edits one kind of file as text, so that all else in it stays as it is. A value is given as its
 * source text. Removing what was added, or writing back what was read, restores the file exactly.
 *
 * @example
 * json.write(text, ['dependencies', 'rxjs'], json.quote('^7.8.0'));
 */
export interface Format {
  /** The source of a mapping with no entries. */
  empty: string;
  quote(value: string): string;
  /** The string that `source` stands for, or `undefined` if it is something else. */
  unquote(source: string): string | undefined;
  /** The keys of a mapping, or `undefined` if there is none at `path`. */
  keys(text: string, path: Path): string[] | undefined;
  read(text: string, path: Path): string | undefined;
  /** Sets a value, or removes it for `undefined`. A new key goes before `nextKey`, or else last. */
  write(text: string, path: Path, source: string | undefined, nextKey?: string): string;
}
