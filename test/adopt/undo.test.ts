import fc from 'fast-check';
import { json } from '../../cli/json';
import { DEPENDENCIES, project, roundTrip, SPEC } from './project';

const ADOPTED = { dependencies: { ...DEPENDENCIES, rxjs: SPEC }, overrides: { 'rxjs@7': '$rxjs' } };
const layout = (indent: string) => JSON.stringify({ dependencies: DEPENDENCIES }, null, indent);

describe('package.json keeps its layout', () => {
  test.each([
    ['two spaces', '  ', (text) => `${text}\n`],
    ['tabs and no last newline', '\t', (text) => text],
    ['CRLF and a byte order mark', '    ', (text) => `\uFEFF${text}\n`.replaceAll('\n', '\r\n')],
    ['one line', '', (text) => text],
  ])('%s', (_name, indent, finish) => {
    const text = roundTrip({ 'package.json': finish(layout(indent)) }, (p) =>
      p.read('package.json'),
    );
    const adopted = JSON.parse(text.trim());
    expect(adopted).toEqual(ADOPTED);
    expect(text).toBe(finish(JSON.stringify(adopted, null, indent)));
  });

  test.each(['{}', '{ }', '{\n  }'])('with %j for overrides, and oddities', (empty) => {
    const text = `{ "a" : [1.0,  {"overrides":"}\\""}], "overrides":${empty},\n\n"dependencies": {"rx-lockstep":"*" ,"\\u0072xjs":"\\u005e7.8.0"} }`;
    expect(roundTrip({ 'package.json': text }, (p) => p.json().overrides)).toEqual(
      ADOPTED.overrides,
    );
  });

  test('in any object, a key that is added and removed leaves no trace', () => {
    const objects = fc.dictionary(fc.string(), fc.jsonValue(), { minKeys: 1 });
    const indents = fc.constantFrom('', ' ', '\t');
    fc.assert(
      fc.property(objects, indents, fc.nat(), (object, indent, n) => {
        const text = JSON.stringify(object, null, indent);
        const keys = Object.keys(object);
        expect(json.keys(text, [])).toEqual(keys);
        const added = json.write(text, ['a key of our own'], '1', keys[n % (keys.length + 1)]);
        expect(JSON.parse(added)).toEqual({ ...JSON.parse(text), 'a key of our own': 1 });
        expect(json.write(added, ['a key of our own'], undefined)).toBe(text);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

test('each says what it changed and what to run', () => {
  const p = project({ 'package-lock.json': {} });
  const report = (text: string) =>
    text
      .replace(p.root, '/shop')
      .replace(/-\w{8}\.tgz/g, '.tgz')
      .split('\n');
  expect(report(p.adopt())).toEqual([
    'Changed in /shop:',
    '  package.json: dependencies > rxjs is now file:.rx-lockstep/rxjs-7.8.2.tgz (was ^7.8.0)',
    '  package.json: overrides > rxjs@7 is now $rxjs',
    '  .rx-lockstep/rxjs-7.8.2.tgz is your RxJS, with the drop-in in front',
    '',
    'Run "npm install", then your tests. Commit .rx-lockstep/ too.',
  ]);
  expect(report(p.undo())).toEqual([
    'Changed in /shop:',
    '  package.json: dependencies > rxjs is ^7.8.0 again',
    '  package.json: overrides > rxjs@7 is removed',
    '  .rx-lockstep/ is removed',
    '',
    'Run "npm install" to get RxJS back.',
  ]);
  expect(p.undo()).toMatch(/nothing to undo/);
});

test('without a lock file, npm needs node_modules deleted', () => {
  const p = project();
  expect(p.adopt()).toContain('Delete node_modules and run "npm install"');
  expect(p.undo()).toContain('Delete node_modules and run "npm install"');
});

test('later changes stay, and a second run does not reorder them', () => {
  const p = project();
  p.adopt();
  const { dependencies, overrides } = p.json();
  const later = {
    dependencies: { ...dependencies, zod: '4' },
    overrides: { ...overrides, a: '1' },
  };
  p.write({ 'package.json': { ...later, name: 'shop' } });
  const edited = p.snapshot();
  p.adopt();
  expect(p.snapshot()).toEqual(edited);
  p.undo();
  expect(p.json()).toEqual({
    dependencies: { ...DEPENDENCIES, zod: '4' },
    overrides: { a: '1' },
    name: 'shop',
  });
});

test('an RxJS that was installed over the stand-in is adopted anew, and is what --undo leaves', () => {
  const p = project();
  p.adopt();
  p.write({
    'package.json': { ...p.json(), dependencies: { ...DEPENDENCIES, rxjs: '7.8.3' } },
    'node_modules/rxjs/package.json': { version: '7.8.3' },
  });
  p.adopt();
  const tarballs = Object.keys(p.snapshot()).filter((file) => file.endsWith('.tgz'));
  expect(tarballs).toEqual([expect.stringContaining('7.8.3')]);
  p.undo();
  expect(p.json()).toEqual({ dependencies: { ...DEPENDENCIES, rxjs: '7.8.3' } });
});

test("--undo needs no install, and spares a file of the user's in the folder", () => {
  const adopted = project();
  adopted.adopt();
  const files = ['package.json', '.rx-lockstep/adopted.json'].map((file) => [
    file,
    adopted.read(file),
  ]);
  const p = project({
    ...Object.fromEntries(files),
    '.rx-lockstep/notes.txt': 'mine',
    'node_modules/rxjs/package.json': undefined,
  });
  expect(p.undo()).toContain('.rx-lockstep/ has only your own files left');
  expect(p.json()).toEqual({ dependencies: DEPENDENCIES });
  expect(p.read('.rx-lockstep/notes.txt')).toBe('mine');
});
