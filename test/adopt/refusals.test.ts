import { join } from 'node:path';
import { command } from '../../cli/command';
import { DEPENDENCIES, project, type Files } from './project';

const manifest = (fields: object): Files => ({
  'package.json': { dependencies: DEPENDENCIES, ...fields },
});
const rxjs = (version: string): Files => ({ 'node_modules/rxjs/package.json': { version } });
const pnpm = { 'pnpm-lock.yaml': '' };

test.each<[string, Files, RegExp]>([
  ['RxJS 6', rxjs('6.6.7'), /has RxJS 6\.6\.7, .* needs 7\.8\. Run "npm add rxjs@\^7\.8\.0"/],
  ['RxJS 7.5', { ...rxjs('7.5.7'), ...pnpm }, /has RxJS 7\.5\.7, .* Run "pnpm add/],
  ['RxJS 8', rxjs('8.0.0-alpha.14'), /has RxJS 8\.0\.0-alpha\.14/],
  [
    'no install',
    { 'node_modules/rxjs/package.json': undefined },
    /rxjs is not installed .* "npm install"/,
  ],
  ['broken JSON', { 'package.json': '{ "name": "a", }' }, /package\.json is not valid JSON: /],
  ['an empty package.json', { 'package.json': '' }, /package\.json is not valid JSON/],
  ['a list for package.json', { 'package.json': '[]' }, /does not hold a JSON object/],
  [
    'a list for overrides',
    manifest({ overrides: [] }),
    /"overrides" in package\.json has to be an object/,
  ],
  [
    'a number for a version',
    manifest({ dependencies: { ...DEPENDENCIES, rxjs: 7 } }),
    /"dependencies" in .* has to be an object of strings/,
  ],
  ['a number for workspaces', manifest({ workspaces: [1] }), /"workspaces" in .* has to be a list/],
  [
    'a lock file in conflict',
    { 'package-lock.json': '<<<<<<< HEAD' },
    /package-lock\.json is not valid/,
  ],
  [
    'no rx-lockstep',
    manifest({ dependencies: { rxjs: '^7.8.0' } }),
    /does not depend on rx-lockstep/,
  ],
  [
    'rx-lockstep for development only',
    manifest({ dependencies: { rxjs: '^7.8.0' }, devDependencies: { 'rx-lockstep': '*' } }),
    /Move rx-lockstep to "dependencies"/,
  ],
  [
    'a fork of RxJS',
    manifest({ dependencies: { ...DEPENDENCIES, rxjs: 'github:a/rxjs' } }),
    /"dependencies > rxjs" is "github:a\/rxjs"/,
  ],
  [
    "Yarn's patch",
    { ...manifest({ resolutions: { rxjs: 'patch:rxjs@7.8.2#a.patch' } }), 'yarn.lock': '' },
    /"resolutions > rxjs" is "patch:/,
  ],
  [
    "pnpm's patch",
    { ...manifest({ pnpm: { patchedDependencies: { 'rxjs@7.8.2': 'a' } } }), ...pnpm },
    /"patchedDependencies" has rxjs@7\.8\.2/,
  ],
  [
    'overrides on one line of YAML',
    { ...pnpm, 'pnpm-workspace.yaml': 'overrides: { a: 1 }\n' },
    /one key on each line/,
  ],
  [
    'two lock files',
    { 'yarn.lock': '', ...pnpm },
    /several package managers: pnpm-lock\.yaml, yarn\.lock/,
  ],
  ['Bun', { 'bun.lock': '' }, /uses bun\. adopt supports npm, pnpm and Yarn/],
  [
    "npx under Plug'n'Play",
    { '.pnp.cjs': '', 'node_modules/rx-lockstep/package.json': undefined },
    /Run "yarn rx-lockstep adopt"/,
  ],
  [
    'a lost folder',
    manifest({ overrides: { rxjs: 'file:.rx-lockstep/a.tgz' } }),
    /adopted\.json is missing/,
  ],
  ['a damaged record', { '.rx-lockstep/adopted.json': '{}' }, /adopted\.json is damaged/],
  ['a file where the folder goes', { '.rx-lockstep': '' }, /EEXIST.*\.rx-lockstep/],
])('%s: a message, and no change', (_name, files, message) => {
  const p = project(files);
  const before = p.snapshot();
  const { status, text } = command(['adopt'], p.root);
  expect(text).toMatch(message);
  expect(text).toMatch(/\nNothing was changed\.$/);
  expect(status).toBe(1);
  expect(p.snapshot()).toEqual(before);
});

test('a write that fails takes back the earlier ones', () => {
  const p = project({ '.rx-lockstep/README.md/in-the-way': '' });
  const before = p.snapshot();
  expect(command(['adopt'], p.root)).toEqual({ status: 1, text: expect.stringMatching(/EISDIR/) });
  expect(p.snapshot()).toEqual(before);
});

test('outside a project', () => {
  const { root } = project({ 'package.json': undefined });
  expect(command(['adopt'], join(root, 'src')).text).toMatch(/no package\.json in .*src or above/);
});

test.each([[[]], [['adapt']], [['adopt', '--undone']], [['--undo']]])(
  '%j gets the usage',
  (args) => {
    const p = project();
    const before = p.snapshot();
    expect(command(args, p.root)).toEqual({ status: 2, text: expect.stringContaining('Usage:') });
    expect(p.snapshot()).toEqual(before);
  },
);

test('--help adopts nothing', () => {
  const p = project();
  expect(command(['adopt', '--help'], p.root)).toEqual({
    status: 0,
    text: expect.stringMatching(/^Usage:/),
  });
  expect(p.json()).toEqual({ dependencies: DEPENDENCIES });
});
