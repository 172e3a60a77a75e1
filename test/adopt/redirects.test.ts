import { join } from 'node:path';
import { command } from '../../cli/command';
import { admits7 } from '../../cli/ranges';
import { run } from '../support/run';
import { DEPENDENCIES, project, roundTrip, SPEC, type Files } from './project';

const filesOf = (fields: object, others: Files = {}): Files => ({
  'package.json': { dependencies: DEPENDENCIES, ...fields },
  ...others,
});
const adopted = (fields: object, others?: Files) =>
  roundTrip(filesOf(fields, others), (p) => p.json());

test('which ranges admit RxJS 7', () => {
  const yes = [
    '7.8.1',
    '~7.5.0',
    '^6.5.3 || ^7.4.0',
    '>= 6',
    '>=6 <8',
    '6 - 7',
    '<7.2',
    '*',
    '',
    '7.x',
    'npm:^7.0.0',
    'latest',
  ];
  const no = [
    '^6.6.0',
    '6.x',
    '5.5.12',
    '>=5 <7.0.0',
    '5 - 6',
    '^8.0.0-alpha.1',
    '>=8',
    'npm:^6.0.0',
    'github:a/b',
  ];
  expect([...yes, ...no].filter(admits7)).toEqual(yes);
});

describe('the dependency', () => {
  test('is added beside rx-lockstep, in order, if RxJS came as a peer', () => {
    const { dependencies } = adopted({ dependencies: { 'rx-lockstep': '*', zod: '4' } });
    expect(Object.entries(dependencies)).toEqual([
      ['rx-lockstep', '*'],
      ['rxjs', SPEC],
      ['zod', '4'],
    ]);
  });

  test('of a library changes for development only, and its peer stays', () => {
    const library = {
      dependencies: undefined,
      devDependencies: DEPENDENCIES,
      peerDependencies: { rxjs: '^7' },
    };
    expect(adopted(library)).toMatchObject({
      devDependencies: { rxjs: SPEC },
      peerDependencies: { rxjs: '^7' },
    });
  });
});

describe('npm', () => {
  test.each([
    [{ a: '1' }, { a: '1', 'rxjs@7': '$rxjs' }],
    [{ rxjs: '7.8.2' }, { rxjs: '$rxjs' }],
    [{ rxjs: '$rxjs' }, { rxjs: '$rxjs' }],
    [{ rxjs: { tslib: '2' } }, { rxjs: { tslib: '2', '.': '$rxjs' } }],
    [{ 'rxjs@7': '7.8.2' }, { 'rxjs@7': '$rxjs' }],
    [
      { 'rxjs@6': '6.6.7', 'rxjs@~7.5': '7.8.2' },
      { 'rxjs@6': '6.6.7', 'rxjs@~7.5': '$rxjs', 'rxjs@7': '$rxjs' },
    ],
  ])('overrides of %j', (overrides, expected) => {
    expect(adopted({ overrides }).overrides).toEqual(expected);
  });

  test('an override for one package stays, and is named', () => {
    const p = project(filesOf({ overrides: { a: { rxjs: '7.5.0' }, b: { rxjs: '$rxjs' } } }));
    expect(p.adopt()).toMatch(/not the drop-in:\n {2}overrides > a\n\n/);
    expect(p.json().overrides.a).toEqual({ rxjs: '7.5.0' });
  });

  test('nested copies of RxJS 7 leave the lock file, and come back', () => {
    const packages = {
      '': {},
      'node_modules/a': {},
      'node_modules/a/node_modules/rxjs': { version: '7.8.1' },
      'node_modules/a/node_modules/rxjs/node_modules/tslib': {},
      'node_modules/b/node_modules/rxjs': { version: '6.6.7' },
      'node_modules/c/node_modules/rxjs': { version: '7.8.1', inBundle: true },
      'node_modules/rxjs': { version: '7.8.2' },
    };
    const files = { 'package-lock.json': { packages } };
    const locked = roundTrip(files, (p) => Object.keys(p.json('package-lock.json').packages));
    expect(locked).toEqual(Object.keys(packages).filter((key) => !key.includes('/a/')));
    expect(project(files).adopt()).toMatch(
      /not the drop-in:\n {2}node_modules\/c\/node_modules\/rxjs\n\n/,
    );
  });

  test("a workspace's pin to another RxJS 7 moves, and its range does not", () => {
    const ranges = { a: '7.8.1', b: '^7.5.0', c: '6.6.7' };
    const files: Files = { 'package-lock.json': { packages: { '': {}, a: {}, b: {}, c: {} } } };
    for (const [name, rxjs] of Object.entries(ranges))
      files[`${name}/package.json`] = { dependencies: { rxjs } };
    const seen = roundTrip(files, (p) =>
      Object.keys(ranges).map((name) => p.json(`${name}/package.json`).dependencies.rxjs),
    );
    expect(seen).toEqual(['7.8.2', '^7.5.0', '6.6.7']);
  });
});

describe('pnpm', () => {
  const settings = (version: number, text?: string) =>
    roundTrip(
      filesOf({ packageManager: `pnpm@${version}.0.0` }, { 'pnpm-workspace.yaml': text }),
      (p) => {
        expect(p.json().pnpm).toBeUndefined();
        return p.read('pnpm-workspace.yaml').replace(/'file:.*'/g, 'SPEC');
      },
    );

  test('up to 10, takes its overrides from package.json', () => {
    const { pnpm } = adopted({ pnpm: { overrides: { 'a>rxjs': '6' } } }, { 'pnpm-lock.yaml': '' });
    expect(pnpm).toEqual({ overrides: { 'a>rxjs': '6', 'rxjs@7': SPEC } });
  });

  test.each([
    [
      10,
      'overrides:\n    a: 1 # why\n\nb: 2\n',
      'overrides:\n    a: 1 # why\n    rxjs@7: SPEC\n\nb: 2\n',
    ],
    [10, 'overrides:\r\n  "rxjs": 7.8.2 # one\r\n', 'overrides:\r\n  "rxjs": SPEC\r\n'],
    [10, 'overrides: {}\n', 'overrides:\n  rxjs@7: SPEC\n'],
    [11, 'packages:\n- a\n# end', 'packages:\n- a\n# end\noverrides:\n  rxjs@7: SPEC'],
    [11, '', 'overrides:\n  rxjs@7: SPEC\n'],
    [11, undefined, 'overrides:\n  rxjs@7: SPEC\n'],
  ])('%i, with settings of %j', (version, text, expected) => {
    expect(settings(version, text)).toBe(expected);
  });

  test('each workspace that takes RxJS 7 from a catalog gets an override', () => {
    const catalogs =
      'catalog:\n  rxjs: ^7.8.0\ncatalogs:\n  old:\n    rxjs: ^6\n  new:\n    rxjs: 7.8.1\n';
    const files: Files = {
      'pnpm-workspace.yaml': `${catalogs}overrides:\n`,
      'pnpm-lock.yaml':
        'importers:\n\n  .: {}\n\n  a:\n    dependencies: {}\n\n  b: {}\n\n  c: {}\n',
      'a/package.json': { name: '@shop/a', dependencies: { rxjs: 'catalog:' } },
      'b/package.json': { name: 'b', dependencies: { rxjs: 'catalog:old' } },
      'c/package.json': { name: 'c', devDependencies: { rxjs: 'catalog:new' } },
    };
    const text = roundTrip(files, (p) => p.read('pnpm-workspace.yaml'));
    expect(text.replace(/'file:.*'/g, 'SPEC')).toBe(
      `${catalogs}overrides:\n  rxjs@7: SPEC\n  '@shop/a>rxjs': SPEC\n  c>rxjs: SPEC\n`,
    );
  });

  test('the install tells the version', () => {
    const files = { 'node_modules/.modules.yaml': '{ "packageManager": "pnpm@11.1.0" }' };
    expect(roundTrip(files, (p) => p.read('pnpm-workspace.yaml'))).toMatch(/^overrides:/);
  });
});

describe('Yarn', () => {
  const resolutions = (lock: string, fields = {}) =>
    Object.entries(adopted(fields, { 'yarn.lock': lock }).resolutions);
  const block = (request: string, ...dependencies: string[]) =>
    `"${request}":\n  dependencies:\n${dependencies.map((line) => `    ${line}\n`).join('')}\n`;

  test('one resolution serves if all can take RxJS 7', () => {
    expect(resolutions(block('a@1', 'rxjs "^6 || ^7"'))).toEqual([['rxjs', SPEC]]);
  });

  test('a resolution that is there is used', () => {
    const fields = { resolutions: { '**/rxjs': '7.8.2' } };
    expect(resolutions(block('a@1', 'rxjs "^6"'), fields)).toEqual([['**/rxjs', SPEC]]);
  });

  test('the current one pins RxJS 6 first', () => {
    const lock = `__metadata:\n  version: 8\n\n${block('a@npm:1', 'rxjs: "npm:^6.6.0"')}`;
    expect(resolutions(lock)).toEqual([
      ['rxjs@npm:^6.6.0', 'npm:^6.6.0'],
      ['rxjs', SPEC],
    ]);
  });

  test('Yarn 1 leaves out who needs RxJS 6, and tells namesakes apart', () => {
    const lock = [
      block('@old/core@1', 'rxjs "6.6.7"'),
      block('@new/core@1', 'rxjs "7.8.1"'),
      block('prompt@^1', 'rxjs "^6.6.0"'),
      block('prompt@^2', 'rxjs "^7.5.0"'),
      block('tool@1', 'prompt "^2"'),
    ].join('');
    expect(resolutions(lock)).toEqual([
      ['**/!(core|prompt)/rxjs', SPEC],
      ['**/@new/core/rxjs', SPEC],
      ['**/tool/prompt/rxjs', SPEC],
    ]);
  });

  test('a second run makes room for an RxJS 6 that came later', () => {
    const p = project({ 'yarn.lock': '' });
    p.adopt();
    p.write({ 'yarn.lock': block('a@1', 'rxjs "^6"') });
    p.adopt();
    expect(p.json().resolutions).toEqual({ '**/!(a)/rxjs': SPEC });
    p.undo();
    expect(p.json()).toEqual({ dependencies: DEPENDENCIES });
  });
});

describe('the root', () => {
  const member = { 'packages/cart/package.json': {}, 'packages/cart/src/a.ts': '' };
  const adoptInMember = (files: Files) => {
    const p = project({ ...member, ...files });
    return command(['adopt'], join(p.root, 'packages/cart/src')).text.replaceAll(p.root, '/shop');
  };

  test.each([
    filesOf({ workspaces: ['./packages/*'] }),
    filesOf({ workspaces: { packages: ['packages/**'] } }),
    { 'pnpm-workspace.yaml': '' },
  ])('is the top of the workspaces', (files) => {
    expect(adoptInMember(files)).toMatch(/^Changed in \/shop:/);
  });

  test.each([
    filesOf({ workspaces: ['apps/*'] }),
    filesOf({ workspaces: ['packages/*', '!packages/cart'] }),
    filesOf({ workspaces: ['packages/*'] }, { 'packages/cart/yarn.lock': '' }),
  ])('is not a project that only lies around this one', (files) => {
    expect(adoptInMember(files)).toMatch(/^\/shop.packages.cart.package\.json does not depend/);
  });
});

describe('advice', () => {
  test('if git ignores the folder, but not for *.tgz', () => {
    const reports = ['.*', '*.tgz'].map((pattern) => {
      const p = project({ '.gitignore': pattern });
      run('git', ['init'], { cwd: p.root });
      return p.adopt().includes('git ignores .rx-lockstep/');
    });
    expect(reports).toEqual([true, false]);
  });

  test('if the package would be published with the stand-in', () => {
    expect(project(filesOf({ files: ['dist'] })).adopt()).toContain('Do not publish');
    expect(project(filesOf({ files: ['dist'], private: true })).adopt()).not.toContain('publish');
  });

  test('if a production install would lack the drop-in', () => {
    const p = project(filesOf({ dependencies: {}, devDependencies: DEPENDENCIES }));
    expect(p.adopt()).toContain('Move it to "dependencies" if a production install runs RxJS');
  });
});
