// Measures what the signal core and the README's first example add to an application's bundle, and
// fails above their budgets.
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');

const SIGNALS = 'state, derived, effect, batch';
const EXAMPLE = 'BehaviorSubject, combineLatest, map';

function bundle(names, from, external = []) {
  const [{ text }] = buildSync({
    stdin: { contents: `export { ${names} } from '${from}';`, resolveDir: join(__dirname, '..') },
    // Without the tsconfig's paths, the name resolves to dist/, as it does for a user.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    external,
    write: false,
  }).outputFiles;
  return text;
}

const gzipped = (code) => gzipSync(code, { level: 9 }).length;

function report(what, bytes, budget) {
  console.log(`${what}: ${bytes} gzipped (budget ${budget})`);
  if (bytes <= budget) return;
  console.error(`That is ${bytes - budget} bytes over the budget.`);
  process.exitCode = 1;
}

// RxJS is not counted, and nor are the paths of its modules, which no application's bundle keeps.
const core = bundle(SIGNALS, 'rx-lockstep', ['rxjs']).replace(/"rxjs\/internal\/[^"]+"/g, '"rxjs"');
report(SIGNALS, gzipped(core), 5000);

const added = gzipped(bundle(EXAMPLE, 'rx-lockstep/rxjs')) - gzipped(bundle(EXAMPLE, 'rxjs'));
report(`${EXAMPLE}, beyond RxJS's`, added, 22_500);
