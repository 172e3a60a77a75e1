// Measures what the signal core adds to an application's bundle, and fails above the budget.
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');

const NAMES = 'state, derived, effect, batch';
const BUDGET = 5000;

const [bundle] = buildSync({
  stdin: { contents: `export { ${NAMES} } from 'rx-lockstep';`, resolveDir: join(__dirname, '..') },
  // Without the tsconfig's paths, the name resolves to dist/, as it does for a user.
  tsconfigRaw: {},
  bundle: true,
  minify: true,
  format: 'esm',
  external: ['rxjs'],
  write: false,
}).outputFiles;

// RxJS is not counted, and nor are the paths of its modules, which no application's bundle keeps.
const code = Buffer.from(bundle.text.replace(/"rxjs\/internal\/[^"]+"/g, '"rxjs"'));
const gzipped = gzipSync(code, { level: 9 }).length;
console.log(`${NAMES}: ${code.length} bytes minified, ${gzipped} gzipped (budget ${BUDGET})`);
if (gzipped > BUDGET) {
  console.error(`That is ${gzipped - BUDGET} bytes over the budget.`);
  process.exitCode = 1;
}
