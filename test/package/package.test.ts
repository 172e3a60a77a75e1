import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import manifest from '../../package.json';
import { entries, manifestFields } from '../../scripts/entries';
import { relativeLinksOf } from '../docs/markdown';
import { root, run } from '../support/run';
import { SETTLED, copySources, installConsumer } from './project';

const temp = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'rx-lockstep-pack-')));
const app = join(temp, 'app');
const dist = join(app, 'node_modules/rx-lockstep/dist');
// The application here has no React; examples/frameworks tests that entry from the tarball.
const specifiers = entries
  .map(({ specifier }) => specifier)
  .filter((name) => name !== 'rx-lockstep/react');

const node = (...args) => run(process.execPath, args, { cwd: app });
const read = (path) => fs.readFileSync(join(dist, path), 'utf8');
const filesIn = (folder, pattern) =>
  fs
    .readdirSync(join(dist, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => pattern.test(path))
    .map((path) => join(folder, path));

/** Bundles a browser application; returns its code and which of our files left some in it. */
function bundle(contents, options = {}) {
  const { outputFiles, metafile, warnings } = buildSync({
    stdin: { contents, resolveDir: app },
    absWorkingDir: app,
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
    ...options,
  });
  expect(warnings).toEqual([]);
  const files = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([path, { bytesInOutput }]) => path.includes('rx-lockstep/dist/') && bytesInOutput > 0)
    .map(([path]) => path.split('rx-lockstep/dist/')[1]);
  return { code: outputFiles[0].text, files };
}

const EXAMPLE_MODULES = 'examples/frameworks/node_modules';
let packing: string;

beforeAll(() => {
  const checkout = join(temp, 'checkout');
  copySources(checkout);
  fs.mkdirSync(join(checkout, EXAMPLE_MODULES));
  fs.writeFileSync(join(checkout, EXAMPLE_MODULES, 'installed.js'), '');
  fs.symlinkSync(join(root, 'node_modules'), join(checkout, 'node_modules'), 'junction');
  packing = run('sh', ['-c', 'npm pack --ignore-scripts=false 2>&1'], { cwd: checkout });

  // The peer is copied in afterwards, so that this test needs no network.
  const tarball = join(checkout, `${manifest.name}-${manifest.version}.tgz`);
  installConsumer(app, '--offline', '--legacy-peer-deps', tarball);
  for (const name of ['node_modules/rxjs', 'node_modules/tslib']) {
    fs.cpSync(join(root, name), join(app, name), { recursive: true });
  }
}, 300_000);

afterAll(() => fs.rmSync(temp, { recursive: true, force: true }));

test('the build prints no warning', () => {
  expect(packing).toContain('dist/types');
  expect(packing.match(/.*\(!\).*/g)).toBeNull();
});

test('the examples are shipped without what has been installed for them', () => {
  expect(packing).toContain('examples/frameworks/package.json');
  expect(packing).not.toContain(EXAMPLE_MODULES);
});

test('package.json lists the entry points of tsconfig.json (if not: npm run exports)', () => {
  const { exports, typesVersions } = manifest;
  expect({ exports, typesVersions }).toEqual(manifestFields());
});

describe('a strict TypeScript consumer', () => {
  beforeAll(() => {
    const files = ['consumer.mts', 'consumer.cts'];
    for (const file of files) fs.copyFileSync(join(app, 'consumer.ts'), join(app, file));
    const options = ['--strict', '--module', 'node16', '--target', 'es2022', '--lib', 'es2022,dom'];
    node(require.resolve('typescript/bin/tsc'), ...options, '--declaration', ...files);
  }, 120_000);

  test.each(['consumer.mjs', 'consumer.cjs'])('compiles to %s and runs', (file) => {
    expect(JSON.parse(node(file))).toEqual({
      frames: [
        [1, 0, 1],
        [2, 4, 2],
      ],
      scales: [1, 2],
      isRxjs: true,
    });
  });
});

describe('one engine', () => {
  test('serves all entry points, across import and require', () => {
    expect(JSON.parse(node('mixed.mjs'))).toEqual(SETTLED);
  });

  test('serves a bundle that mixes import and require', () => {
    const source = fs
      .readFileSync(join(app, 'mixed.mjs'), 'utf8')
      .replace(/^.*'node:module';$/m, '')
      .replace('createRequire(import.meta.url)', 'require');
    const { code, files } = bundle(source);
    fs.writeFileSync(join(app, 'bundle.mjs'), code);
    expect(files.filter((file) => !file.startsWith('bundler/'))).toEqual([]);
    expect(JSON.parse(node('bundle.mjs'))).toEqual(SETTLED);
  });
});

describe('a program behaves the same in Node and in a tree-shaken bundle', () => {
  const PROGRAMS = {
    'signals-only': ['0 0', '1 0', '1 10', '2 20', '3 30'],
    'clear-after-submit': ['hi', 'there', 'you'],
    'patch-in-replay': [{ a: 1, b: 2 }],
    'status-from-tap': ['loading', 'done'],
    'flag-hides-echo': [' a ', 'a'],
    'write-before-return': ['done', 'returned'],
    'newcomer-in-batch': [[1, 1]],
    'remote-turn': ['lockstep,type,run,seq,id,entries', [1, [2], 'a']],
  };

  test.each(Object.entries(PROGRAMS))('%s', (name, expected) => {
    const { code } = bundle(`import './programs/${name}.mjs';`, { minify: true });
    fs.writeFileSync(join(app, `${name}.bundle.mjs`), code);
    const logOf = (file) => JSON.parse(`[${node(file).trim().split('\n')}]`);
    expect(logOf(`programs/${name}.mjs`)).toEqual(expected);
    expect(logOf(`${name}.bundle.mjs`)).toEqual(expected);
  });

  test('also if the bundle has no stream code', () => {
    const { files } = bundle("import './programs/signals-only.mjs';");
    expect(files.filter((file) => file.includes('engine/signals/'))).not.toEqual([]);
    expect(files.filter((file) => /engine\/(streams|bridge)\//.test(file))).toEqual([]);
  });
});

describe('exports', () => {
  let report;
  beforeAll(() => {
    report = JSON.parse(node('exports.mjs', ...specifiers, 'rxjs', 'rxjs/operators'));
  });

  test.each(specifiers)('%s gives import and require the same objects', (specifier) => {
    const { imported, required, differing, missing } = report[specifier];
    expect(required).not.toEqual([]);
    expect(imported).toEqual(required);
    expect({ differing, missing }).toEqual({ differing: [], missing: [] });
  });

  test.each(['rxjs', 'rxjs/operators'])('the drop-in has exactly the names of %s', (stock) => {
    const names = report[stock].required;
    expect(report[`rx-lockstep/${stock}`].imported).toEqual(names);
    // A bundler fails on a name that the ES build lacks.
    expect(() => bundle(`export { ${names} } from 'rx-lockstep/${stock}';`)).not.toThrow();
  });
});

describe('tree-shaking', () => {
  test('an import that is not used leaves nothing', () => {
    const imports = specifiers.map((specifier, n) => `import * as m${n} from '${specifier}';`);
    expect(bundle(imports.join('\n')).files).toEqual([]);
  });

  test('signals bring no operator and no subject', () => {
    const { code, files } = bundle("export { state, derived, effect, batch } from 'rx-lockstep';");
    expect(files).not.toEqual([]);
    expect(files.filter((file) => file.startsWith('bundler/operators/'))).toEqual([]);
    expect(code).not.toMatch(/ReplaySubject|AsyncSubject/);
  });

  test('a stock operator taken from the drop-in brings none of our code', () => {
    expect(bundle("export { skip } from 'rx-lockstep/rxjs';").files).toEqual([]);
  });

  test('an operator that is ours for speed brings no hub and no gate', () => {
    const { files } = bundle("export { map } from 'rx-lockstep/rxjs';");
    expect(files.filter((file) => file.includes('/engine/'))).toEqual([
      'bundler/src/engine/streams/sealed.mjs',
      'bundler/src/engine/streams/rxjs-internals.mjs',
      'bundler/src/engine/streams/lean-subscriber.mjs',
    ]);
  });

  test.each(['rxjs', 'rxjs/operators'])('the tap of rx-lockstep/%s is ours, and alone', (name) => {
    const { files } = bundle(`export { tap } from 'rx-lockstep/${name}';`);
    expect(files.filter((file) => file.startsWith('bundler/operators/'))).toEqual([
      'bundler/operators/tap.mjs',
    ]);
  });

  test('only an import of rx-lockstep/remote brings its code', () => {
    const isRemote = (file) => file.includes('/remote/');
    const filesOf = (names) =>
      bundle(names.map((name) => `export * from '${name}';`).join('')).files;
    expect(filesOf(['rx-lockstep/remote']).some(isRemote)).toBe(true);
    expect(
      filesOf(specifiers.filter((name) => !name.endsWith('/remote'))).filter(isRemote),
    ).toEqual([]);
    expect(read('node/core.js')).not.toContain('maxBacklog');
  });

  test('one join does not bring the others', () => {
    const { files } = bundle("export { combineLatest } from 'rx-lockstep/rxjs';");
    expect(files.filter((file) => /^bundler\/operators\/[^/]+$/.test(file))).toEqual([
      'bundler/operators/combine-latest.mjs',
    ]);
  });
});

// integration/ leaves the install to the package managers. This needs no network.
describe('adopt', () => {
  const adopted = join(temp, 'adopted');
  const inAdopted = (...args) => run(process.execPath, args, { cwd: adopted });
  const adopt = () => inAdopted('node_modules/.bin/rx-lockstep', 'adopt');
  let report: string;

  beforeAll(() => {
    fs.cpSync(app, adopted, { recursive: true, verbatimSymlinks: true });
    const strays = [
      "import { Subject } from 'rxjs/internal/Subject';",
      "import { AnonymousSubject } from 'rxjs/internal/Subject';",
      "import { map } from 'rxjs/internal/operators/map';",
      "const { share } = require('rxjs/internal/operators/share');",
    ];
    fs.writeFileSync(join(adopted, 'strays.ts'), strays.join('\n'));
    report = adopt();
    const [, tarball] = /file:(\.rx-lockstep\S+)/.exec(report);
    fs.rmSync(join(adopted, 'node_modules/rxjs'), { recursive: true });
    run('tar', ['-xzf', tarball], { cwd: adopted });
    fs.renameSync(join(adopted, 'package'), join(adopted, 'node_modules/rxjs'));
  }, 120_000);

  test('makes every export the drop-in, in Node and in a bundle', () => {
    expect(JSON.parse(node('adopted.mjs'))).toEqual(expect.arrayContaining(['Subject', 'share']));
    expect(JSON.parse(inAdopted('adopted.mjs'))).toEqual([]);
    const stdin = { contents: "import './adopted.mjs';", resolveDir: adopted };
    fs.writeFileSync(join(adopted, 'bundle.mjs'), bundle('', { stdin }).code);
    expect(JSON.parse(inAdopted('bundle.mjs'))).toEqual([]);
  });

  test.each([...specifiers, 'rxjs', 'rxjs/operators', 'rxjs/webSocket'])(
    '%s has all its exports when it is loaded first',
    (specifier) => {
      const { required } = JSON.parse(node('exports.mjs', specifier))[specifier];
      expect(JSON.parse(inAdopted('exports.mjs', specifier))[specifier]).toEqual({
        imported: expect.arrayContaining(required),
        required,
        differing: [],
        missing: [],
      });
    },
  );

  test('names the imports that pass a replaced export by', () => {
    expect(report.match(/strays\.ts.*/g)).toEqual([
      'strays.ts:1 rxjs/internal/Subject',
      'strays.ts:4 rxjs/internal/operators/share',
    ]);
  });

  test('has nothing to do once the stand-in is installed', () => {
    expect(adopt()).toMatch(/^"rxjs" already means the drop-in/);
  });
});

describe('without adopt', () => {
  test('a mock of rxjs reaches the drop-in, which requires no other part of RxJS', () => {
    const script = `
      const Module = require('node:module');
      const [rxjs, operators] = [require('rxjs'), require('rxjs/operators')];
      const mocks = { rxjs: { ...rxjs, timer: 'mocked' }, 'rxjs/operators': { ...operators } };
      const { _load } = Module;
      const others = new Set();
      Module._load = (id, ...rest) => {
        if (id.startsWith('rxjs') && !mocks[id]) others.add(id);
        return mocks[id] ?? _load(id, ...rest);
      };
      ${JSON.stringify(specifiers)}.forEach((specifier) => require(specifier));
      console.log(JSON.stringify([require('rx-lockstep/rxjs').timer, ...others]));`;
    expect(JSON.parse(node('-e', script))).toEqual(['mocked', 'rxjs/package.json']);
  });

  test('the files that an import map names run a program', () => {
    const alias = Object.fromEntries(
      entries.map(({ specifier, source }) => [
        specifier,
        join(dist, 'esm', source.replace(/ts$/, 'mjs')),
      ]),
    );
    const { code, files } = bundle("import './programs/status-from-tap.mjs';", { alias });
    fs.writeFileSync(join(app, 'mapped.mjs'), code);
    expect([...new Set(files.map((file) => file.split('/')[0]))]).toEqual(['esm']);
    expect(node('mapped.mjs')).toEqual(node('programs/status-from-tap.mjs'));
  });
});

test('every relative link of every shipped page leads to a shipped file', () => {
  const installed = dirname(dist);
  const pages = fs
    .readdirSync(installed, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md'));
  const dead = pages.flatMap((page) =>
    relativeLinksOf(fs.readFileSync(join(installed, page), 'utf8'))
      .map((link) => join(dirname(page), decodeURI(link).split('#')[0]))
      .filter((target) => target.startsWith('..') || !fs.existsSync(join(installed, target)))
      .map((target) => `${page}: ${target}`),
  );
  expect(pages).toEqual(expect.arrayContaining(['README.md', join('docs', 'guarantee.md')]));
  expect(dead).toEqual([]);
});

describe('the built files', () => {
  test('the CommonJS core touches `exports` only to fill it, with plain values', () => {
    const uses = read('node/core.js').match(/^.*\bexports[.,[].*$/gm);
    expect(uses.filter((line) => !/^exports\.[\w$]+ = [\w$]+;$/.test(line))).toEqual([]);
  });

  const importsIn = (folder) =>
    filesIn(folder, /\.mjs$/).flatMap(
      (file) => read(file).match(/(?<=from ['"])rxjs[^'"]*/g) ?? [],
    );

  test('those for bundlers import no entry that adopt sends back to them', () => {
    expect(importsIn('bundler')).not.toEqual([]);
    expect(importsIn('bundler').filter((id) => !/^rxjs\/internal\/\w/.test(id))).toEqual([]);
  });

  test("those for import maps import only RxJS's two main entries", () => {
    expect(new Set(importsIn('esm'))).toEqual(new Set(['rxjs', 'rxjs/operators']));
  });

  test('no enum object and no field helper is left in the code', () => {
    expect(read('node/core.js')).not.toMatch(
      /__publicField|\(\w+ \|\| \((exports\.)?\w+ = \{\}\)\)/,
    );
  });

  test('source maps carry the TypeScript source', () => {
    for (const file of ['node/core.js', ...filesIn('bundler', /\.mjs$/)]) {
      const { sources, sourcesContent } = JSON.parse(read(`${file}.map`));
      expect(sources.filter((source, n) => !source.endsWith('.ts') || !sourcesContent[n])).toEqual(
        [],
      );
    }
  });

  test('the declarations have no `any`', () => {
    const found = [];
    for (const path of filesIn('types', /\.d\.m?ts$/)) {
      const file = ts.createSourceFile(path, read(path), ts.ScriptTarget.Latest, true);
      const visit = (syntax) => {
        if (syntax.kind === ts.SyntaxKind.AnyKeyword) found.push(syntax.parent.getText());
        ts.forEachChild(syntax, visit);
      };
      visit(file);
    }
    expect(found).toEqual([]);
  });
});

test('no name that the build shortens is in the public types', () => {
  const script = `import('./scripts/short-names.mjs').then(({ NAMES }) => console.log(NAMES.join('|')))`;
  const names = run(process.execPath, ['-e', script], { cwd: root }).trim();
  const member = new RegExp(`^\\s*(readonly |get )?(${names})\\??[:(<].*`, 'gm');
  const types = filesIn('types', /\.d\.ts$/).map(read);
  expect(types.join('\n')).toMatch(/^\s*subscribe|^\s*peek\(/m);
  expect(types.join('\n').match(member)).toBeNull();
});
