import type { Format, Path } from './format';
import { Refusal } from './refusal';

/** Where a value lies in the text. */
interface Span {
  start: number;
  end: number;
}

interface Member {
  key: string;
  keyStart: number;
  keyEnd: number;
  value: Span;
}

const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\]]|[^\s"{}[\],:]+/g;

/** The members of the object at `span`. The text is known to be valid JSON. */
function membersOf(text: string, span: Span): Member[] {
  const members: Member[] = [];
  const inside = span.start + 1;
  let depth = 0;
  let open: Member | undefined;
  for (const { 0: token, index } of text.slice(inside, span.end - 1).matchAll(TOKEN)) {
    const [start, end] = [inside + index, inside + index + token.length];
    if (open === undefined) {
      open = { key: JSON.parse(token), keyStart: start, keyEnd: end, value: { start, end } };
      continue;
    }
    if (depth === 0) open.value.start = start;
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
    if (depth > 0) continue;
    open.value.end = end;
    members.push(open);
    open = undefined;
  }
  return members;
}

function find(text: string, path: Path): Span | undefined {
  let span: Span | undefined = { start: text.indexOf('{'), end: text.lastIndexOf('}') + 1 };
  for (const key of path) {
    if (span === undefined || text[span.start] !== '{') return undefined;
    // Of two equal keys the last counts, as for JSON.parse.
    span = membersOf(text, span).findLast((member) => member.key === key)?.value;
  }
  return span;
}

const splice = (text: string, start: number, end: number, insert = ''): string =>
  text.slice(0, start) + insert + text.slice(end);

const spaceBefore = (text: string, at: number): string =>
  text.slice(text.slice(0, at).trimEnd().length, at);

function remove(text: string, parent: Span, members: Member[], at: number): string {
  if (members.length === 1) return splice(text, parent.start, parent.end, '{}');
  return at === members.length - 1
    ? splice(text, members[at - 1].value.end, members[at].value.end)
    : splice(text, members[at].keyStart, members[at + 1].keyStart);
}

/** Adds a member, and lays it out like its neighbours, or like the top level if it has none. */
function add(text: string, path: Path, source: string, nextKey?: string): string {
  const parent = find(text, path.slice(0, -1))!;
  const members = membersOf(text, parent);
  const model = members.at(-1) ?? membersOf(text, find(text, [])!).at(-1);
  const colon = model ? text.slice(model.keyEnd, model.value.start) : ': ';
  const space = model ? spaceBefore(text, model.keyStart) : '';
  const member = JSON.stringify(path.at(-1)) + colon + source;
  const next = members.find(({ key }) => key === nextKey);
  if (next) return splice(text, next.keyStart, next.keyStart, `${member},${space}`);
  const end = members.at(-1)?.value.end;
  if (end !== undefined) return splice(text, end, end, `,${space}${member}`);
  const [, newline, indent] = /(\r?\n)([ \t]*)$/.exec(space) ?? [];
  const line = (depth: number): string => (newline ? newline + indent.repeat(depth) : space);
  const object = `{${line(path.length)}${member}${line(path.length - 1)}}`;
  return splice(text, parent.start, parent.end, object);
}

/**
 * Edits JSON as text.
 *
 * @example
 * json.write('{ "a": 1 }', ['b'], '2'); // { "a": 1, "b": 2 }
 */
export const json: Format = {
  empty: '{}',
  quote: (value) => JSON.stringify(value),
  unquote: (source) => (source.startsWith('"') ? JSON.parse(source) : undefined),
  keys(text, path) {
    const span = find(text, path);
    return span && text[span.start] === '{' ? membersOf(text, span).map((m) => m.key) : undefined;
  },
  read(text, path) {
    const span = find(text, path);
    return span && text.slice(span.start, span.end);
  },
  write(text, path, source, nextKey) {
    const parent = find(text, path.slice(0, -1))!;
    const members = membersOf(text, parent);
    const at = members.findLastIndex(({ key }) => key === path.at(-1));
    if (source === undefined) return at < 0 ? text : remove(text, parent, members, at);
    if (at < 0) return add(text, path, source, nextKey);
    return splice(text, members[at].value.start, members[at].value.end, source);
  },
};

/**
 * Parses a file that has to hold a JSON object, and refuses by its name if it does not.
 *
 * @example
 * const { version } = parseObject<{ version: string }>('package.json', text);
 */
export function parseObject<T extends object>(file: string, text: string): T {
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new Refusal(`${file} is not valid JSON: ${(error as Error).message}`);
  }
  if (value !== null && typeof value === 'object' && !Array.isArray(value)) return value as T;
  throw new Refusal(`${file} does not hold a JSON object.`);
}
