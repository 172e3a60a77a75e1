/**
 * The stand-in is the project's own RxJS with two entries sent to the drop-in. Its types, its other
 * entries and its layout stay RxJS's, so every tool resolves it as before. So do the modules under
 * `rxjs/internal/`, from which the engine takes the stock code (scripts/stock-rxjs.mjs).
 *
 * It names no export of the drop-in, and so serves any version of rx-lockstep. It finds that package
 * at the project's root and does not declare it as a peer: pnpm and Yarn would then install a copy of
 * RxJS for each way in which its dependents provide the peer.
 */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Ranges ignore it. Caches that go by a package's version, as webpack's does, see a new package. The
 * CommonJS build knows the stand-in by it.
 */
export const VERSION_SUFFIX = '+lockstep';

const ENTRIES = {
  'index.js': 'rx-lockstep/rxjs',
  'operators/index.js': 'rx-lockstep/rxjs/operators',
};
const SOCKET = 'internal/observable/dom/WebSocketSubject.js';
const STOCK_OUTPUT = /(?<=\._output = new )(Subject_1\.)?Subject(?=\(\))/g;

function filesIn(folder: string, prefix = ''): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && !name.startsWith('.'))
    .flatMap((entry) =>
      entry.isDirectory() ? filesIn(folder, `${prefix}${entry.name}/`) : prefix + entry.name,
    );
}

/** A socket hands its messages out through a subject of its own, which makes it a fan-out. */
function withOurOutput(code: string, isModule: boolean): string {
  const changed = code.replace(STOCK_OUTPUT, 'LockstepSubject');
  if (changed === code) return code;
  const binding = isModule
    ? "import { Subject as LockstepSubject } from 'rx-lockstep/rxjs';"
    : "var LockstepSubject = require('rx-lockstep/rxjs').Subject;";
  // On the first line, so that the source map holds for the others.
  return changed.replace(/$/m, ` ${binding}`);
}

/**
 * The files of the stand-in for the RxJS in `folder`, and a name that differs whenever they do.
 * Made from a stand-in, it comes out the same.
 *
 * @example
 * const { name, files } = standIn('node_modules/rxjs'); // 'rxjs-7.8.2-1a2b3c4d.tgz'
 */
export function standIn(folder: string): {
  name: string;
  version: string;
  files: Map<string, Buffer>;
} {
  const paths = filesIn(folder).sort();
  const files = new Map(paths.map((path) => [path, readFileSync(join(folder, path))]));
  const put = (path: string, text: string): unknown => files.set(path, Buffer.from(text));

  for (const build of ['cjs', 'esm', 'esm5']) {
    const isModule = build !== 'cjs';
    for (const [file, dropIn] of Object.entries(ENTRIES)) {
      const code = isModule
        ? `export * from '${dropIn}';`
        : `module.exports = require('${dropIn}');`;
      put(`dist/${build}/${file}`, `// Written by \`rx-lockstep adopt\`.\n${code}\n`);
      files.delete(`dist/${build}/${file}.map`);
    }
    const socket = `dist/${build}/${SOCKET}`;
    if (files.has(socket)) put(socket, withOurOutput(`${files.get(socket)}`, isModule));
  }

  const manifest = JSON.parse(`${files.get('package.json')}`) as Record<string, unknown>;
  const version = `${manifest.version}`.replace(VERSION_SUFFIX, '');
  const changes = { version: version + VERSION_SUFFIX, scripts: undefined };
  put('package.json', `${JSON.stringify({ ...manifest, ...changes }, null, 2)}\n`);

  // Package managers keep a tarball by its path, so other content must not get the same one.
  const hash = createHash('sha256');
  for (const [path, content] of files) hash.update(`${path}\0${content.length}\0`).update(content);
  return { name: `rxjs-${version}-${hash.digest('hex').slice(0, 8)}.tgz`, version, files };
}
