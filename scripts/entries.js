// The entry points. Their one list is `paths` in tsconfig.json: the build, jest and the package
// tests read it from here, and `npm run exports` copies it into package.json.
const { posix } = require('node:path');
const { paths } = require('../tsconfig.json').compilerOptions;

const entries = Object.entries(paths).map(([specifier, [source]]) => {
  const subpath = specifier.replace('rx-lockstep', '.');
  return {
    specifier,
    subpath,
    source: posix.normalize(source),
    name: subpath === '.' ? 'index' : subpath.slice(2).replaceAll('/', '-'),
  };
});

/** The fields of package.json that follow from the entry points. */
function manifestFields() {
  const exports = {};
  const legacyTypes = {};
  for (const { subpath, source, name } of entries) {
    const esm = `./dist/bundler/${source.replace(/\.ts$/, '.mjs')}`;
    const cjs = `./dist/node/${name}.js`;
    const types = `./dist/types/${name}.d.ts`;
    // A bundler takes `module` for import and require alike, and Node's import wraps its require:
    // either way a program gets one engine.
    exports[subpath] = {
      types: { import: `./dist/types/${name}.d.mts`, default: types },
      module: esm,
      node: { import: `./dist/node/${name}.mjs`, default: cjs },
      require: cjs,
      default: esm,
    };
    if (subpath !== '.') legacyTypes[subpath.slice(2)] = [types];
  }
  return {
    exports: { ...exports, './package.json': './package.json' },
    typesVersions: { '*': legacyTypes },
  };
}

module.exports = { entries, manifestFields };
