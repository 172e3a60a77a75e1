import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { run } from '../support/run.js';

test('a chain of shares or of the usual joins is as long as on RxJS before the stack ends', () => {
  const [{ text }] = buildSync({
    entryPoints: [join(__dirname, 'chains.ts')],
    bundle: true,
    target: 'es2022',
    platform: 'node',
    write: false,
  }).outputFiles;
  // Without a compiler, a frame has the same size in every run.
  const lines = run(process.execPath, ['--jitless', '-'], { input: text }).trim().split('\n');
  expect(lines).toHaveLength(30);
  expect(lines.filter((line) => !line.includes('works'))).toEqual([]);
});
