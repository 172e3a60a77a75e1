import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { parseObject } from './json';
import { Refusal } from './refusal';

/** What is read of a package.json. */
export interface Manifest {
  name?: string;
  version?: string;
  private?: boolean;
  packageManager?: string;
  workspaces?: string[] | { packages?: string[] };
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  files?: unknown;
  exports?: unknown;
}

/** The fields of a package.json that have packages installed. */
export const SECTIONS = ['dependencies', 'optionalDependencies', 'devDependencies'] as const;

export type Manager = 'npm' | 'pnpm' | 'yarn';

const LOCK_FILES: Record<string, string> = {
  'npm-shrinkwrap.json': 'npm',
  'package-lock.json': 'npm',
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
};

const lockFilesIn = (folder: string): string[] =>
  Object.keys(LOCK_FILES).filter((file) => existsSync(join(folder, file)));

/**
 * Reads the package.json in `folder`, and refuses a broken one.
 *
 * @example
 * readManifest(root).dependencies?.rxjs;
 */
export function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json');
  const manifest = parseObject<Manifest>(file, readFileSync(file, 'utf8'));
  const areStrings = (values: unknown): boolean =>
    typeof values === 'object' && Object.values(values ?? {}).every((v) => typeof v === 'string');
  const broken = SECTIONS.find((name) => name in manifest && !areStrings(manifest[name]));
  if (broken) throw new Refusal(`"${broken}" in ${file} has to be an object of strings.`);
  const globs = globsOf(manifest);
  if (Array.isArray(globs) && areStrings(globs)) return manifest;
  throw new Refusal(`"workspaces" in ${file} has to be a list of folders.`);
}

function globsOf({ workspaces }: Manifest): string[] {
  return (Array.isArray(workspaces) ? workspaces : workspaces?.packages) ?? [];
}

function packagesAbove(folder: string): string[] {
  const above = dirname(folder) === folder ? [] : packagesAbove(dirname(folder));
  return existsSync(join(folder, 'package.json')) ? [folder, ...above] : above;
}

function hasWorkspace(root: string, folder: string): boolean {
  if (existsSync(join(root, 'pnpm-workspace.yaml'))) return true;
  const path = relative(root, folder).replaceAll(sep, '/');
  // The last glob that matches decides, since one that starts with `!` takes folders out again.
  const last = globsOf(readManifest(root)).findLast((glob) => {
    const pattern = glob
      .replace(/^!?(\.\/)?|\/$/g, '')
      .replace(/[.+?^${}()|[\]\\]/g, '\\$&')
      .replace(/\*+/g, (stars) => (stars === '*' ? '[^/]*' : '.*'));
    return new RegExp(`^${pattern}$`).test(path);
  });
  return last !== undefined && !last.startsWith('!');
}

/**
 * The folder whose package.json decides what is installed for `folder`: in a workspace, the top one.
 *
 * @example
 * findRoot('/shop/packages/cart/src'); // '/shop'
 */
export function findRoot(folder: string): string {
  const [nearest, ...above] = packagesAbove(resolve(folder));
  if (nearest === undefined)
    throw new Refusal(`There is no package.json in ${folder} or above it.`);
  if (lockFilesIn(nearest).length > 0) return nearest;
  return above.find((root) => hasWorkspace(root, nearest)) ?? nearest;
}

/**
 * The project's package manager: the one that it names, or whose files it has, or that is running.
 *
 * @example
 * `${managerOf(root)} install`;
 */
export function managerOf(root: string): Manager {
  const nameIn = (text?: unknown): string | undefined => /^[a-z]+(?=[@/])/.exec(`${text}`)?.[0];
  const named = nameIn(readManifest(root).packageManager);
  const lockFiles = lockFilesIn(root);
  const locked = [...new Set(lockFiles.map((file) => LOCK_FILES[file]))];
  if (named === undefined && locked.length > 1) {
    throw new Refusal(
      `There are lock files of several package managers: ${lockFiles.join(', ')}. ` +
        'Delete those that are stale, or set "packageManager" in package.json.',
    );
  }
  const traced = existsSync(join(root, 'node_modules/.modules.yaml')) ? 'pnpm' : undefined;
  const name = named ?? locked[0] ?? traced ?? nameIn(process.env.npm_config_user_agent) ?? 'npm';
  if (name === 'npm' || name === 'pnpm' || name === 'yarn') return name;
  throw new Refusal(`This project uses ${name}. adopt supports npm, pnpm and Yarn.`);
}

/**
 * The name of the lock file of `manager`, if the project has one.
 *
 * @example
 * lockFileOf(root, 'npm'); // 'package-lock.json'
 */
export function lockFileOf(root: string, manager: Manager): string | undefined {
  return lockFilesIn(root).find((file) => LOCK_FILES[file] === manager);
}

/**
 * What the user has to do for a change of package.json to take effect, as the start of a sentence.
 *
 * @example
 * installStep(root, 'pnpm'); // 'Run "pnpm install"'
 */
export function installStep(root: string, manager: Manager): string {
  // Without a lock file, npm keeps whatever is installed.
  const isStuck = manager === 'npm' && lockFileOf(root, manager) === undefined;
  return `${isStuck ? 'Delete node_modules and run' : 'Run'} "${manager} install"`;
}
