/** Reads yarn.lock, in the forms of Yarn 1 and of its successors. */

/** One locked package. */
export interface Block {
  text: string;
  name: string;
  /** Each `name@range` that leads to it. */
  requests: string[];
  dependencies: [name: string, range: string][];
}

const unquoted = (text: string): string => text.replaceAll('"', '');

/**
 * The locked packages. They are apart by blank lines.
 *
 * @example
 * blocksOf(lock).filter(({ name }) => name === 'rxjs');
 */
export function blocksOf(lock: string): Block[] {
  return (lock.match(/^[^\s#].*:(?:\r?\n +.*)+/gm) ?? []).map((text) => {
    const requests = unquoted(/.*(?=:)/.exec(text)![0]).split(', ');
    const lists = text.match(/^ {2}(?:optionalD|d)ependencies:(?:\r?\n {4}.*)+/gm) ?? [];
    const lines = unquoted(lists.join('\n')).matchAll(/^ {4}(\S+?):? (.*)$/gm);
    return {
      text,
      name: requests[0].replace(/(?!^)@.*/, ''),
      requests,
      dependencies: [...lines].map(([, name, range]) => [name, range]),
    };
  });
}
