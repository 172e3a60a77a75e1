// Bundles a hunt with the sources and runs it, which is several times quicker than under jest.
// Usage: node test/hunt/run.js <stamps | reference | handmade> [its arguments]
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { buildSync } = require('esbuild');
const { root } = require('../support/run.js');

const [name, ...rest] = process.argv.slice(2);
const outfile = join(root, `node_modules/.cache/hunt-${name}.js`);
buildSync({
  entryPoints: [join(__dirname, `${name}.ts`)],
  bundle: true,
  target: 'es2022',
  platform: 'node',
  sourcemap: 'inline',
  logLevel: 'warning',
  outfile,
});
const args = ['--enable-source-maps', outfile, ...rest];
process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
