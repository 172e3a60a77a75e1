const { cpSync, mkdirSync, writeFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { root, run } = require('../support/run.js');

/** What consumer/mixed.mjs prints when there is one engine. */
const SETTLED = [
  [1, 10, 100],
  [2, 20, 200],
];

/** Copies what a build and a tarball need, so that building does not disturb the checkout's own dist/. */
function copySources(folder) {
  const names = ['src', 'operators', 'cli', 'scripts', 'rollup.config.mjs', 'LICENSE', '.npmrc'];
  names.push('package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json');
  names.push('README.md', 'docs', 'examples', 'bench');
  const options = { recursive: true, filter: (path) => basename(path) !== 'node_modules' };
  for (const name of names) cpSync(join(root, name), join(folder, name), options);
}

/** Makes an application out of consumer/, and runs `npm install` there with these arguments. */
function installConsumer(folder, ...installArguments) {
  mkdirSync(folder);
  cpSync(join(__dirname, 'consumer'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  run('npm', ['install', '--no-audit', '--no-fund', ...installArguments], { cwd: folder });
}

module.exports = { SETTLED, copySources, installConsumer };
