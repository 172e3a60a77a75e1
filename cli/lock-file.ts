/**
 * Package managers trust their lock files too far for this change. npm keeps a nested RxJS that a new
 * override rules out, so `adopt` takes those out. After `--undo`, npm and Yarn 1 would keep the
 * stand-in, whose version fits the old range, and pnpm 12 would reject it. So the entries from before
 * are recorded and put back.
 */
import type { Draft } from './draft';
import { json, parseObject } from './json';
import { FOLDER, type Locked } from './record';
import { blocksOf } from './yarn-lock';

const HOISTED = 'node_modules/rxjs';

type NpmPackages = Record<string, { version?: string; resolved?: string; inBundle?: boolean }>;

const isStandIn = (text = ''): boolean => text.includes(`${FOLDER}/rxjs-`);

const packagesOf = (file: string, lock: string): NpmPackages =>
  parseObject<{ packages?: NpmPackages }>(file, lock).packages ?? {};

/**
 * The folders of the project's workspaces, as npm has locked them.
 *
 * @example
 * npmWorkspaces(draft); // ['packages/cart']
 */
export function npmWorkspaces(draft: Draft): string[] {
  const file = draft.read('npm-shrinkwrap.json') ? 'npm-shrinkwrap.json' : 'package-lock.json';
  const folders = Object.keys(packagesOf(file, draft.read(file) ?? '{}'));
  return folders.filter((folder) => !/^$|^\.\.|node_modules\//.test(folder));
}

/**
 * The folders of the project's workspaces, as pnpm has locked them.
 *
 * @example
 * pnpmWorkspaces(draft); // ['packages/cart']
 */
export function pnpmWorkspaces(draft: Draft): string[] {
  const importers = draft.read('pnpm-lock.yaml')?.match(/^importers:(\s*\n .*)*/gm) ?? [];
  const folders = importers.join('\n').matchAll(/^ {2}'?([^\s.'].*?)'?:/gm);
  return [...folders].map(([, folder]) => folder);
}

/**
 * The folders in which an npm lock file has an RxJS 7 besides the top one.
 *
 * @example
 * nestedCopies(draft, 'package-lock.json'); // ['node_modules/a/node_modules/rxjs']
 */
export function nestedCopies(draft: Draft, file: string): string[] {
  if (!file.endsWith('.json')) return [];
  return Object.entries(packagesOf(file, draft.read(file)!))
    .filter(([key, { version }]) => key.endsWith(`/${HOISTED}`) && version?.startsWith('7.'))
    .filter(([, { resolved }]) => !isStandIn(resolved))
    .map(([key]) => key);
}

/**
 * Readies a lock file for the stand-in, and returns its entries for RxJS as they were.
 *
 * @example
 * const locked = unlockRxjs(draft, 'package-lock.json');
 */
export function unlockRxjs(draft: Draft, file: string): Locked {
  const lock = draft.read(file)!;
  if (file === 'yarn.lock') {
    const blocks = blocksOf(lock).filter(({ name, text }) => name === 'rxjs' && !isStandIn(text));
    return Object.fromEntries(blocks.map(({ requests, text }) => [requests[0], text]));
  }
  if (file === 'pnpm-lock.yaml') {
    const entries = lock.matchAll(/^ {2}rxjs@(7[\d.]+):\s+resolution: (.*)/gm);
    return Object.fromEntries([...entries].map(([, version, resolution]) => [version, resolution]));
  }
  const packages = packagesOf(file, lock);
  const copies = nestedCopies(draft, file).filter((key) => !packages[key].inBundle);
  const dropped = Object.keys(packages).filter((key) =>
    copies.some((copy) => `${key}/`.startsWith(`${copy}/`)),
  );
  draft.write(
    file,
    dropped.reduce((text, key) => json.write(text, ['packages', key], undefined), lock),
  );
  const keys = [HOISTED, ...dropped].filter((key) => key in packages);
  return Object.fromEntries(keys.map((key) => [key, json.read(lock, ['packages', key])!]));
}

/**
 * Takes the stand-in out of a lock file, and puts the earlier entries back.
 *
 * @example
 * relockRxjs(draft, 'yarn.lock', adoption.locked);
 */
export function relockRxjs(draft: Draft, file: string, locked: Locked): void {
  const lock = draft.read(file)!;
  if (file === 'yarn.lock') draft.write(file, relockYarn(lock, locked));
  else if (file === 'pnpm-lock.yaml') draft.write(file, relockPnpm(lock, locked));
  else draft.write(file, relockNpm(file, lock, locked));
}

/** Puts the stand-in's own RxJS in its place. pnpm corrects the rest, since its overrides changed. */
function relockPnpm(lock: string, locked: Locked): string {
  const version = /\/rxjs-([\d.]+)-\w+\.tgz/.exec(lock)?.[1] ?? '';
  if (locked[version] === undefined || lock.includes(`\n  rxjs@${version}:`)) return lock;
  return lock
    .replace(/(?<=^ {2}rxjs@file:.*\s+resolution: ).*\s+version: .*/m, () => locked[version])
    .replace(/file:[^\s()]*\.rx-lockstep\/rxjs-[\w.-]+\.tgz/g, version);
}

function relockNpm(file: string, lock: string, locked: Locked): string {
  let text = lock;
  for (const [key, { resolved }] of Object.entries(packagesOf(file, lock))) {
    if (isStandIn(resolved)) text = json.write(text, ['packages', key], undefined);
  }
  for (const [key, source] of Object.entries(locked)) {
    const keys = json.keys(text, ['packages']) ?? [];
    const owner = /^(.*?)\/?node_modules\/(@[^/]+\/)?[^/]+$/.exec(key)?.[1];
    if (owner === undefined || !keys.includes(owner) || keys.includes(key)) continue;
    const nextKey = keys.find((other) => other.localeCompare(key, 'en') > 0);
    text = json.write(text, ['packages', key], source, nextKey);
  }
  return text;
}

function relockYarn(lock: string, locked: Locked): string {
  const present = blocksOf(lock).filter(({ name }) => name === 'rxjs');
  const staying = present.filter(({ text }) => !isStandIn(text));
  if (staying.length === present.length) return lock;
  const taken = staying.flatMap(({ requests }) => requests);
  const gap = lock.includes('\r\n') ? '\r\n\r\n' : '\n\n';
  const blocks = blocksOf(Object.values(locked).join(gap))
    .filter(({ requests }) => !requests.some((request) => taken.includes(request)))
    .concat(staying)
    .sort((a, b) => (a.requests[0] < b.requests[0] ? -1 : 1));
  const [first, ...others] = present;
  return others
    .reduce((rest, { text }) => rest.replace(gap + text, ''), lock)
    .replace(first.text, () => blocks.map(({ text }) => text).join(gap));
}
