// After `rx-lockstep adopt`, `rxjs` and `rxjs/operators` are this package's drop-in, so importing them
// from here would loop. These Rollup output plugins send each name to its own module under
// `rxjs/internal/`, which RxJS exports and the stand-in (cli/stand-in.ts) leaves stock.
// They keep every line in its place, and so the source maps.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const stock = dirname(createRequire(import.meta.url).resolve('rxjs/package.json'));

/** An index is a list of `export { name } from './internal/…'`. Gives the module of each name. */
function modulesOf(index) {
  const text = readFileSync(join(stock, 'dist/esm', index), 'utf8');
  const lines = [...text.matchAll(/^export \{ (.*) \} from '\.+\/(internal\/.*)';$/gm)];
  return new Map(
    lines.flatMap(([, names, path]) => names.split(', ').map((name) => [name, `rxjs/${path}`])),
  );
}

const MODULES = { rxjs: modulesOf('index.js'), 'rxjs/operators': modulesOf('operators/index.js') };

/** For bundlers. A static import cannot depend on whether the project has adopted, so none does. */
export function alwaysInternal() {
  return {
    name: 'always-internal',
    renderChunk(source, { exports }) {
      const statement = /^(import|export) (?:\{ (.*) \}|\*) from '(rxjs|rxjs\/operators)';$/gm;
      const code = source.replace(statement, (_, keyword, listed, entry) => {
        const modules = MODULES[entry];
        const bindings =
          listed?.split(', ') ?? [...modules.keys()].filter((name) => !exports.includes(name));
        return bindings
          .map(
            (binding) => `${keyword} { ${binding} } from '${modules.get(binding.split(' ')[0])}';`,
          )
          .join(' ');
      });
      return { code, map: null };
    },
  };
}

/** What Rollup makes of `export *`, at the end of an entry. */
const STAR_LOOP = /^Object\.keys\(.*\n.*\n\}\);$/m;
const IS_ADOPTED = "/\\+lockstep$/.test(require('rxjs/package.json').version)";

/**
 * For CommonJS, which can ask as it loads. Without a stand-in it requires the entry itself, so that a
 * mock or a mapping of `rxjs` reaches it. It copies the names, because RxJS exports getters.
 */
export function internalIfAdopted() {
  return {
    name: 'internal-if-adopted',
    renderChunk(source, { importedBindings, exports }) {
      const statement = /^const ([\w$]+) = (require\('(rxjs|rxjs\/operators)'\));$/gm;
      let reexports = '';
      const code = source.replace(statement, (_, variable, call, entry) => {
        const modules = MODULES[entry];
        const takesAll = importedBindings[entry].includes('*');
        const names = takesAll ? [...modules.keys()] : importedBindings[entry];
        for (const name of takesAll ? names : []) {
          if (!exports.includes(name)) reexports += `exports.${name} = ${variable}.${name};\n`;
        }
        const internal = names.map((name) => `${name}: require('${modules.get(name)}').${name}`);
        const copied = `(({ ${names} }) => ({ ${names} }))(${call})`;
        return `const ${variable} = ${IS_ADOPTED} ? { ${internal.join(', ')} } : ${copied};`;
      });
      // Node finds the names for an `import` of the stand-in in this text, and cannot follow a loop.
      return {
        code: reexports ? code.replace(STAR_LOOP, () => reexports.trimEnd()) : code,
        map: null,
      };
    },
  };
}
