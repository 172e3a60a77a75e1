import { execSync } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(at(path), 'utf8'));

function installedVersion(name, folder = 'node_modules') {
  const manifest = `${folder}/${name}/package.json`;
  return existsSync(at(manifest)) ? readJson(manifest).version : undefined;
}

/** Installs the peers if they are missing or stale, and makes the built package importable. */
export function setUp() {
  if (!existsSync(at('../dist'))) {
    throw new Error('There is no dist/ to measure. Run `npm run build` first.');
  }
  const wanted = Object.entries(readJson('package.json').devDependencies);
  if (wanted.some(([name, version]) => installedVersion(name) !== version)) {
    execSync('npm ci --include=dev --no-audit --no-fund', { cwd: at(''), stdio: 'inherit' });
  }
  // A link, so that imports go through the exports map and find the root's rxjs. It is not a
  // `file:` dependency because npm would copy the root's dev dependencies into our lock file.
  const link = at('node_modules/rx-lockstep');
  if (!existsSync(link)) symlinkSync(at('..'), link, 'junction');
}

/** The version of a package as the contestants resolve it. */
export const versionOf = (name) =>
  installedVersion(name) ?? installedVersion(name, '../node_modules');
