import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** The gzipped size of what the README's first example imports from `specifier`, rxjs included. */
export function firstExampleSize(specifier) {
  const contents = `export { BehaviorSubject, combineLatest, map } from '${specifier}';`;
  const resolveDir = fileURLToPath(new URL('../../..', import.meta.url));
  // Without the tsconfig's paths, our name resolves to dist/, as it does for a user.
  const options = { tsconfigRaw: {}, bundle: true, minify: true, format: 'esm', write: false };
  const [bundle] = buildSync({ stdin: { contents, resolveDir }, ...options }).outputFiles;
  return gzipSync(bundle.contents, { level: 9 }).length;
}
