// Installs the package from a local git URL. npm fetches every dev dependency to build it, which
// needs the network and is slow, so this is a step of .ci/run and not a part of `npm test`.
const { deepStrictEqual } = require('node:assert');
const { cpSync, mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { root, run } = require('../support/run.js');
const { SETTLED, copySources, installConsumer } = require('./project.js');

const temp = mkdtempSync(join(tmpdir(), 'rx-lockstep-git-'));
try {
  const repository = join(temp, 'repository');
  copySources(repository);
  cpSync(join(root, '.gitignore'), join(repository, '.gitignore'));
  const git = (...args) => run('git', args, { cwd: repository });
  git('init');
  git('add', '.');
  git('-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Test');

  const app = join(temp, 'app');
  installConsumer(app, '--prefer-offline', `git+${pathToFileURL(repository)}`);
  deepStrictEqual(JSON.parse(run(process.execPath, ['mixed.mjs'], { cwd: app })), SETTLED);

  run('npx', ['--no', 'rx-lockstep', 'adopt'], { cwd: app });
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline'], { cwd: app });
  deepStrictEqual(JSON.parse(run(process.execPath, ['adopted.mjs'], { cwd: app })), []);
  console.log('Installed from a git URL, ran, and adopted.');
} finally {
  rmSync(temp, { recursive: true, force: true });
}
