// Measures what the signal core and the README's first example add to an application's bundle, and
// fails above their budgets.
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');

const SIGNALS = 'state, derived, effect, batch';
const EXAMPLE = 'BehaviorSubject, combineLatest, map';
const STREAMS = `${EXAMPLE}, Subject, shareReplay, switchMap, mergeMap, withLatestFrom, takeUntil`;

function build(names, from, external = []) {
  return buildSync({
    stdin: { contents: `export { ${names} } from '${from}';`, resolveDir: join(__dirname, '..') },
    // Without the tsconfig's paths, the name resolves to dist/, as it does for a user.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    external,
    write: false,
    metafile: true,
  });
}

const bundle = (...args) => build(...args).outputFiles[0].text;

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
report(`${EXAMPLE}, beyond RxJS's`, added, 22_400);

const [{ inputs }] = Object.values(build(STREAMS, 'rx-lockstep/rxjs').metafile.outputs);
const graph = Object.keys(inputs).filter((file) => file.includes('/engine/signals/'));
if (graph.length !== 0) {
  console.error(`Streams alone bring in the signal graph: ${graph.join(', ')}`);
  process.exitCode = 1;
}
