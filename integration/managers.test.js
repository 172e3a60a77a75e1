// Adopts, clones and undoes a small project under each package manager.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { commit, git, here, pack, run, temp, write } from './support.js';

const script = (path) => [process.execPath, join(here, 'node_modules', path)];
const registry = (await run(here, ['npm', 'config', 'get', 'registry'])).trim();

const npm = {
  command: ['npm'],
  install: ['install'],
  frozen: ['ci'],
  exec: ['exec', '--no', '--'],
};
const yarn = {
  command: script('yarn-current/bin/yarn.js'),
  install: ['install'],
  frozen: ['install', '--immutable'],
  exec: [],
};
const yarnrc = (linker) => ({
  '.yarnrc.yml': `nodeLinker: ${linker}\nnpmRegistryServer: ${registry}\napprovedGitRepositories: ['**']\n`,
});
const MANAGERS = {
  npm,
  'npm 10': { ...npm, command: script('npm-10/bin/npm-cli.js') },
  pnpm: {
    command: script('pnpm/bin/pnpm.cjs'),
    install: ['install'],
    frozen: ['install', '--frozen-lockfile'],
    exec: ['exec'],
  },
  'Yarn 1': {
    ...yarn,
    command: script('yarn-classic/bin/yarn.js'),
    frozen: ['install', '--frozen-lockfile'],
    exec: ['--silent', 'run'],
    files: { '.yarnrc': `registry "${registry}"\ndisable-self-update-check true\n` },
    // Yarn 1 knows a tarball by its name, version and path, so each run needs its own cache.
    variables: { YARN_CACHE_FOLDER: join(temp, 'yarn-cache') },
  },
  'Yarn 4': { ...yarn, files: yarnrc('node-modules') },
  "Yarn 4 with Plug'n'Play": { ...yarn, files: yarnrc('pnp'), isPnp: true },
};

const ADOPTED = {
  dropIn: [true, true, true, true],
  old: '6.6.7',
  seen: [
    [1, 10, 100],
    [2, 20, 200],
  ],
};

/** Three libraries, which ask for RxJS in the three ways that matter. */
const LIBRARIES = {
  pinned: { dependencies: { rxjs: '7.8.1' } },
  peer: { peerDependencies: { rxjs: '^6.5.3 || ^7.4.0' } },
  old: { dependencies: { rxjs: '^6.6.0' } },
};
const LIBRARY = `exports.rxjs = require('rxjs');
exports.operators = require('rxjs/operators');
exports.version = require('rxjs/package.json').version;`;

const libraries = { 'spawn-rx': '5.1.2' };
const sources = {};
before(async () => {
  for (const [name, fields] of Object.entries(LIBRARIES)) {
    const manifest = { name, version: '1.0.0', ...fields };
    write(join(temp, name), { 'package.json': manifest, 'index.js': LIBRARY });
    libraries[name] = `file:${await pack(join(temp, name))}`;
  }
  const tarball = await pack(join(here, '..'));
  // Already built, to save the time. test/package/git-install.js adopts from one that is not.
  await run(temp, ['tar', '-xzf', tarball]);
  const repository = join(temp, 'package');
  const manifest = JSON.parse(readFileSync(join(repository, 'package.json')));
  write(repository, { 'package.json': { ...manifest, scripts: {}, devDependencies: {} } });
  await commit(repository);
  const head = (await git(repository, 'rev-parse', 'HEAD')).trim();
  sources.tarball = `file:${tarball}`;
  sources.git = `git+${pathToFileURL(repository)}#${head}`;
});

/** Yarn 4 takes no git URL without a host. git ignores that of a file URL. */
const gitUrlFor = (manager) =>
  manager.startsWith('Yarn 4') ? sources.git.replace('://', '://127.0.0.1') : sources.git;

const SHAPES = {
  'one package, from a tarball': {
    member: '.',
    files: () => ({
      'package.json': {
        name: 'shop',
        private: true,
        dependencies: sorted({ ...libraries, 'rx-lockstep': sources.tarball, rxjs: '7.8.0' }),
      },
    }),
  },
  'workspaces, from git': {
    member: 'packages/cart',
    files: (name, source = gitUrlFor(name)) => ({
      'package.json': {
        name: 'shop',
        private: true,
        workspaces: ['packages/*'],
        dependencies: { 'rx-lockstep': source, rxjs: '^7.8.0' },
      },
      'packages/cart/package.json': {
        name: 'cart',
        version: '1.0.0',
        dependencies: sorted({
          ...libraries,
          'rx-lockstep': source,
          rxjs: name === 'pnpm' ? 'catalog:' : '7.8.1',
        }),
      },
      ...(name === 'pnpm' && {
        'pnpm-workspace.yaml': 'packages:\n  - packages/*\ncatalog:\n  rxjs: 7.8.1\n',
      }),
    }),
  },
};

const sorted = (object) => Object.fromEntries(Object.entries(object).sort());

async function adoptCloneAndUndo(name, manager, shape, project) {
  const use = (cwd, ...args) => run(cwd, [...manager.command, ...args], manager.variables);
  const adopt = (...args) =>
    use(join(project, shape.member), ...manager.exec, 'rx-lockstep', 'adopt', ...args);
  const probe = async (root) => {
    const node = manager.isPnp ? [...manager.command, 'node'] : [process.execPath];
    return JSON.parse(await run(join(root, shape.member), [...node, 'probe.cjs']));
  };
  const changes = () => git(project, 'status', '--porcelain');

  const ignored = 'node_modules\n.yarn\n.pnp.*\n*.tgz\n';
  write(project, { ...shape.files(name), ...manager.files, '.gitignore': ignored });
  cpSync(join(here, 'fixtures/probe.cjs'), join(project, shape.member, 'probe.cjs'));
  await use(project, ...manager.install);
  await commit(project);
  const stock = await probe(project);
  assert.deepEqual(stock.dropIn, [false, false, false, false]);

  assert.match(await adopt(), new RegExp(`Run "${name.split(' ')[0].toLowerCase()} install"`));
  await use(project, ...manager.install);
  assert.deepEqual(await probe(project), ADOPTED);
  await commit(project);
  assert.ok(!(await git(project, 'show')).includes(project), 'A file has the path of the project.');

  assert.match(await adopt(), /already means the drop-in/);
  await use(project, ...manager.install);
  assert.equal(await changes(), '');

  const clone = `${project}-clone`;
  await git(temp, 'clone', project, clone);
  const undone = await adopt('--undo');
  assert.match(undone, /\.rx-lockstep\/ is removed/);
  assert.equal(existsSync(join(project, '.rx-lockstep')), false);
  await use(project, ...manager.install);
  assert.deepEqual(await probe(project), stock);
  assert.equal(await git(project, 'diff', 'HEAD~'), '');

  rmSync(project, { recursive: true });
  await use(clone, ...manager.frozen);
  assert.deepEqual(await probe(clone), ADOPTED);
}

for (const [name, manager] of Object.entries(MANAGERS)) {
  describe(name, () => {
    for (const [title, shape] of Object.entries(SHAPES)) {
      const project = join(temp, `${name} ${title}`.replace(/\W+/g, '-'));
      test(title, () => adoptCloneAndUndo(name, manager, shape, project));
    }
  });
}
