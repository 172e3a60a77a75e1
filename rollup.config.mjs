import { readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';
import { entries } from './scripts/entries.js';
import { shortNames } from './scripts/short-names.mjs';
import { alwaysInternal, internalIfAdopted } from './scripts/stock-rxjs.mjs';

const require = createRequire(import.meta.url);
const tsconfig = './tsconfig.build.json';
const peers = Object.keys(require('./package.json').peerDependencies);
const external = (id) => peers.some((peer) => id === peer || id.startsWith(`${peer}/`));
const input = Object.fromEntries(entries.map(({ name, source }) => [name, source]));

const entryFiles = entries.map(({ source }) => resolve(source));
// An entry with a folder of its own under src/ is loaded only by those who import it.
const optionalFolders = entryFiles
  .map((file) => dirname(file) + sep)
  .filter((folder) => dirname(folder) === resolve('src'));

/** All other code shares one CommonJS chunk, so no hot path goes through an `exports` object. */
function coreChunk(id) {
  const apart = entryFiles.includes(id) || optionalFolders.some((folder) => id.startsWith(folder));
  return apart ? undefined : 'core';
}

/** An entry may name only public types, so each private one shares a chunk with those that use it. */
function typesChunk(id) {
  return /drop-in\.(d\.)?ts$/.test(id) ? undefined : coreChunk(id);
}

/** Writes an ES module beside each CommonJS entry, so that `import` and `require` share it. */
function wrapEntries(extension, wrap) {
  return {
    name: 'wrap-entries',
    generateBundle(_options, bundle) {
      for (const chunk of Object.values(bundle).filter(({ isEntry }) => isEntry)) {
        this.emitFile({ type: 'asset', fileName: chunk.name + extension, source: wrap(chunk) });
      }
    },
  };
}

function codeWrapper({ fileName, exports }) {
  // Rollup lists `export * from 'rxjs'` as '*rxjs'.
  const names = exports.flatMap((name) =>
    name.startsWith('*') ? Object.keys(require(name.slice(1))) : name,
  );
  const list = [...new Set(names)].map((name) => `  ${name},\n`).join('');
  return `import entry from './${fileName}';\n\nexport const {\n${list}} = entry;\n`;
}

/** Removes an earlier build's leftovers afterwards, so that dist/ is usable throughout. */
function removeStaleFiles() {
  return {
    name: 'remove-stale-files',
    writeBundle({ dir }, bundle) {
      for (const path of readdirSync(dir, { recursive: true })) {
        const name = path.replaceAll(sep, '/');
        if (/\.(m?[jt]s|map)$/.test(name) && !(name in bundle)) rmSync(join(dir, path));
      }
    },
  };
}

const modules = {
  format: 'es',
  preserveModules: true,
  entryFileNames: ({ facadeModuleId }) =>
    relative('.', facadeModuleId).replaceAll(sep, '/').replace(/\.ts$/, '.mjs'),
  sourcemap: true,
};

export default [
  {
    input,
    external,
    // As package.json says. Else entries get bare imports, which bundlers drop with a warning.
    treeshake: { moduleSideEffects: false },
    plugins: [typescript({ tsconfig, noEmit: false }), removeStaleFiles()],
    output: [
      // For import maps, which name these files and know only RxJS's public entries.
      { ...modules, dir: 'dist/esm' },
      {
        ...modules,
        dir: 'dist/bundler',
        plugins: [alwaysInternal(), shortNames()],
      },
      {
        dir: 'dist/node',
        format: 'cjs',
        generatedCode: 'es2015',
        esModule: true,
        manualChunks: coreChunk,
        chunkFileNames: '[name].js',
        hoistTransitiveImports: false,
        // Plain properties in place of getters.
        externalLiveBindings: false,
        sourcemap: true,
        plugins: [internalIfAdopted(), wrapEntries('.mjs', codeWrapper)],
      },
    ],
  },
  {
    input,
    external,
    plugins: [dts({ tsconfig }), removeStaleFiles()],
    output: {
      dir: 'dist/types',
      manualChunks: typesChunk,
      chunkFileNames: '[name].d.ts',
      // `using` support must not make a consumer change their `lib`.
      banner: '/// <reference lib="esnext.disposable" />',
      plugins: [wrapEntries('.d.mts', ({ name }) => `export * from './${name}.js';\n`)],
    },
  },
  {
    input: 'cli/main.ts',
    external: /^node:/,
    plugins: [typescript({ tsconfig: './cli/tsconfig.json', noEmit: false })],
    output: {
      file: 'dist/cli.js',
      format: 'cjs',
      generatedCode: 'es2015',
      banner: '#!/usr/bin/env node',
    },
  },
];
