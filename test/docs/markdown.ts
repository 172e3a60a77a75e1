export interface Sample {
  line: number;
  language: 'ts' | 'tsx' | 'js' | 'jsx';
  code: string;
  /** The tested file that this block quotes, as a path from the top of the checkout. */
  from?: string;
}

const FENCE =
  /(?:<!-- from: (?<from>\S+) -->\s*\n)?^(?<indent> *)(?<fence>`{3,}|~{3,})(?<tag>\w*).*\n(?<body>[^]*?)^ *\k<fence> *$/gm;

const LANGUAGES = {
  ts: 'ts',
  typescript: 'ts',
  tsx: 'tsx',
  js: 'js',
  javascript: 'js',
  jsx: 'jsx',
};

/** The TypeScript and JavaScript blocks of a page. */
export function samplesOf(markdown: string): Sample[] {
  return [...markdown.matchAll(FENCE)]
    .filter(({ groups }) => groups.tag in LANGUAGES)
    .map(({ index, groups: { from, indent, tag, body } }) => ({
      line: markdown.slice(0, index).split('\n').length,
      language: LANGUAGES[tag],
      code: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
      from,
    }));
}

/** The rows of a marble diagram, by their labels. */
export type Diagram = Record<string, string>;

/** The `marbles` blocks of a page. Each row is a label, then spaces, then its marbles. */
export function diagramsOf(markdown: string): Diagram[] {
  return [...markdown.matchAll(FENCE)]
    .filter(({ groups }) => groups.tag === 'marbles')
    .map(({ groups }) => groups.body.trimEnd().split('\n'))
    .map((rows) => Object.fromEntries(rows.map((row) => row.split(/ {2,}/))));
}

/** What a sample's `// logs: text` comments promise, in order. */
export function promisedLogs(code: string): string[] {
  return [...code.matchAll(/\/\/ logs:(.*)$/gm)].map(([, text]) => text.trim());
}

/** The targets of a page's links and images that lie within the checkout. */
export function relativeLinksOf(markdown: string): string[] {
  const prose = markdown.replace(FENCE, '').replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)|^\[[^\]^]+\]: +(\S+)/gm)]
    .map(([, inline, reference]) => inline ?? reference)
    .filter((target) => !/^[a-z]+:/.test(target));
}

/** The anchors that GitHub gives to a page's headings. */
export function anchorsOf(markdown: string): string[] {
  const counts = new Map<string, number>();
  return [...markdown.replace(FENCE, '').matchAll(/^#+ +(.*)$/gm)].map(([, heading]) => {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    const earlier = counts.get(slug) ?? 0;
    counts.set(slug, earlier + 1);
    return earlier ? `${slug}-${earlier}` : slug;
  });
}
