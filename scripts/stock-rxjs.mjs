// After `rx-lockstep adopt`, `rxjs` and `rxjs/operators` are this package's drop-in, so importing them
// from here would loop. The source does so all the same, and this Rollup plugin sends each name to its
// own module under `rxjs/internal/`, which RxJS exports and the stand-in (cli/stand-in.ts) leaves stock.
// Without a stand-in, either way leads to the same object.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const stock = dirname(createRequire(import.meta.url).resolve('rxjs/package.json'));
const INDEXES = { rxjs: 'dist/esm/index.js', 'rxjs/operators': 'dist/esm/operators/index.js' };
const PREFIX = '\0stock:';

/** Whether `id` is an entry that the plugin resolves, and so must not be external. */
export const isStockEntry = (id) => Object.hasOwn(INDEXES, id);

export function stockRxjs() {
  return {
    name: 'stock-rxjs',
    resolveId: (id) => (isStockEntry(id) ? PREFIX + id : null),
    load(id) {
      if (!id.startsWith(PREFIX)) return null;
      // An index is a list of `export { name } from './internal/…'`.
      return readFileSync(join(stock, INDEXES[id.slice(PREFIX.length)]), 'utf8')
        .match(/^export \{.*$/gm)
        .map((line) => line.replace(/'\.+\/internal\//, "'rxjs/internal/"))
        .join('\n');
    },
    // The names that the drop-in replaces are listed in an index, and may go unused.
    onLog: (_level, { code, ids }) =>
      !(code === 'UNUSED_EXTERNAL_IMPORT' && ids.every((id) => id.startsWith(PREFIX))),
  };
}
