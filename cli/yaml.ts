/** Only as much YAML as the settings in pnpm-workspace.yaml take: mappings with a key on each line. */
import type { Format, Path } from './format';

const ENTRY = /^( *)('[^']*'|"[^"]*"|[^\s#'"-].*?):(?=\s|$)(.*)$/;

/** A key's line and the lines below it that belong to it. */
interface Block {
  key: string;
  indent: string;
  start: number;
  end: number;
  /** What follows the colon. */
  rest: string;
}

const isContent = (line: string): boolean => !/^\s*(#|$)/.test(line);
const bare = (source: string): string => source.replace(/(^|\s)#.*$/, '').trim();
const unquoted = (source: string): string => source.replace(/^(['"])(.*)\1$/, '$2');
const linesOf = (text: string): string[] => text.split(/\r?\n/);

function childrenOf(lines: string[], parent: Block): Block[] {
  const blocks: Block[] = [];
  for (let at = parent.start + 1; at < parent.end; at++) {
    const [entry, indent, key, rest] = ENTRY.exec(lines[at]) ?? [];
    if (entry && indent === (blocks[0]?.indent ?? indent)) {
      blocks.push({ key: unquoted(key), indent, start: at, end: at + 1, rest });
    } else if (blocks.length > 0 && isContent(lines[at])) {
      blocks.at(-1)!.end = at + 1;
    }
  }
  return blocks;
}

function find(lines: string[], path: Path): Block | undefined {
  const end = lines.findLastIndex((line) => line.trim() !== '') + 1;
  return path.reduce<Block | undefined>(
    (block, key) => block && childrenOf(lines, block).find((child) => child.key === key),
    { key: '', indent: '', start: -1, end, rest: '' },
  );
}

/**
 * Edits YAML as text. A value's source is the rest of its key's line.
 *
 * @example
 * yaml.write('overrides:\n', ['overrides', 'a'], yaml.quote('1')); // adds "  a: '1'"
 */
export const yaml: Format = {
  empty: '',
  quote: (value) => ` '${value}'`,
  unquote: (source) => unquoted(bare(source)) || undefined,
  keys(text, path) {
    const lines = linesOf(text);
    const block = find(lines, path);
    if (!block || !/^(\{\s*\})?$/.test(bare(block.rest))) return undefined;
    return childrenOf(lines, block).map(({ key }) => key);
  },
  read: (text, path) => find(linesOf(text), path)?.rest,
  write(text, path, source) {
    const lines = linesOf(text);
    const block = find(lines, path);
    if (block) {
      const line = lines[block.start];
      const head = line.slice(0, line.length - block.rest.length);
      lines.splice(block.start, 1, ...(source === undefined ? [] : [head + source]));
    } else if (source !== undefined) {
      const parent = find(lines, path.slice(0, -1))!;
      const indent = childrenOf(lines, parent)[0]?.indent ?? '  '.repeat(path.length - 1);
      const key = path.at(-1)!.replace(/^\W.*/, "'$&'");
      lines.splice(parent.end, 0, `${indent}${key}:${source}`);
    }
    return lines.join(text.includes('\r\n') ? '\r\n' : '\n');
  },
};
