/** `rxjs/internal/…` stays RxJS's own code, so an import from there passes the drop-in by. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCE = /(?<!\.d)\.([cm]?[jt]sx?|vue|svelte)$/;
const SKIPPED = /^(\..*|node_modules|dist|build|out|coverage)$/;
const INTERNAL = /['"](rxjs\/internal\/(?:\w+\/)*(\w+))['"]/g;
const ENTRIES = ['rxjs', 'rxjs-operators'];
/** These are replaced for speed alone, so RxJS's own do no harm. */
const HARMLESS = new Set(['map', 'filter', 'scan', 'distinctUntilChanged', 'take']);

/** The names that the rx-lockstep in `folder` replaces: all that its drop-in does not pass on. */
function replacedNames(folder: string): Set<string> {
  const own = ENTRIES.map((entry) => join(folder, `dist/esm/operators/${entry}.mjs`))
    .filter(existsSync)
    .flatMap((file) => readFileSync(file, 'utf8').match(/^export (?!.* from 'rxjs).*/gm) ?? []);
  return new Set(own.flatMap((line) => line.match(/\w+(?=,| \})/g) ?? []));
}

/** Not so for a type, or for another export of that module, such as `AnonymousSubject`. */
function takes(line: string, name: string): boolean {
  const names = /\{(.*)\}/.exec(line)?.[1].split(/\W+/);
  return !/^\s*import type /.test(line) && (names?.includes(name) ?? true);
}

/** What cannot be read is passed over: this search is advice, and no reason to refuse. */
function orNone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function sourcesIn(root: string, prefix: string): string[] {
  return orNone(() => readdirSync(join(root, prefix), { withFileTypes: true }))
    .filter(({ name }) => !SKIPPED.test(name))
    .flatMap((entry) => {
      if (entry.isDirectory()) return sourcesIn(root, `${prefix}${entry.name}/`);
      return entry.isFile() && SOURCE.test(entry.name) ? prefix + entry.name : [];
    });
}

/**
 * Each place in the project's source that takes a replaced name from `rxjs/internal/…`.
 *
 * @example
 * strayImports(root, installed(root, 'rx-lockstep')); // ['src/cart.ts:2 rxjs/internal/Subject']
 */
export function strayImports(root: string, library: string): string[] {
  const replaced = replacedNames(library);
  return sourcesIn(root, '').flatMap((file) =>
    orNone(() => readFileSync(join(root, file), 'utf8').split('\n')).flatMap((line, i) =>
      [...line.matchAll(INTERNAL)]
        .filter(([, , name]) => replaced.has(name) && !HARMLESS.has(name) && takes(line, name))
        .map(([, specifier]) => `${file}:${i + 1} ${specifier}`),
    ),
  );
}
