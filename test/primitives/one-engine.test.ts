import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root, run } from '../support/run';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'rx-lockstep-copies-')));
const [first, second] = ['first', '@scope/second'].map((name) => join(folder, name, 'index.js'));

beforeAll(() => {
  for (const outfile of [first, second]) {
    const entryPoints = [join(root, 'src/index.ts')];
    buildSync({
      entryPoints,
      outfile,
      bundle: true,
      platform: 'node',
      target: 'es2022',
      external: ['rxjs'],
    });
  }
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** What a process warns of as it loads `files`, each of them anew. */
function warningsFor(...files: string[]) {
  const script = `console.warn = console.log;
    for (const file of ${JSON.stringify(files)}) { require(file); delete require.cache[file]; }`;
  const env = { ...process.env, NODE_PATH: join(root, 'node_modules') };
  return run(process.execPath, ['-e', script], { env }).split('\n').filter(Boolean);
}

test('a second copy of the package is reported as it loads, with both places', () => {
  const warnings = warningsFor(first, second).map((line) => line.replace(/:\d+:\d+/g, ''));
  expect(warnings).toEqual([
    expect.stringContaining(`loaded twice: from ${first} and from ${second}.`),
  ]);
});

test('one copy is not, even if it is loaded anew', () => {
  expect(warningsFor(first, first)).toEqual([]);
});
