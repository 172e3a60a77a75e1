/** The settings by which each package manager gives every request for RxJS 7 to the stand-in. */
import type { Draft } from './draft';
import { entriesAt, type Setting } from './edits';
import type { Path } from './format';
import { json, parseObject } from './json';
import { npmWorkspaces, pnpmWorkspaces } from './lock-file';
import { SECTIONS, type Manager, type Manifest } from './project';
import { admits7 } from './ranges';
import { Refusal } from './refusal';
import { resolutions } from './yarn-resolutions';

const MANIFEST = 'package.json';
const PNPM_SETTINGS = 'pnpm-workspace.yaml';

/** The key of an override of `rxjs` for whoever asks, and of one for a certain dependent. */
const GENERAL = /^(?:\*\*\/)?rxjs(?:@(.*))?$/;
const PARTICULAR = /[^*][/>]rxjs(@.*)?$|.\/\*\*\/rxjs$/;

/** How a package.json names the stand-in, and the version of RxJS that it is made of. */
export interface StandIn {
  spec: string;
  version: string;
}

/** The settings to make, and the project's own overrides that stay and so keep some other RxJS. */
export interface Redirects {
  settings: Setting[];
  kept: string[];
}

/**
 * Plans how the stand-in becomes the project's RxJS.
 *
 * @example
 * const { settings } = redirects(draft, 'npm', { spec: 'file:rxjs.tgz', version: '7.8.2' });
 */
export function redirects(draft: Draft, manager: Manager, standIn: StandIn): Redirects {
  const direct = directDependencies(draft, standIn.spec);
  const { settings, kept } = { npm, pnpm, yarn }[manager](draft, standIn);
  return { settings: [...direct, ...settings], kept };
}

/** npm lets no override differ from the project's own dependency, and Yarn 1 applies none to it. */
function directDependencies(draft: Draft, value: string): Setting[] {
  const manifest = parseObject<Manifest>(MANIFEST, draft.read(MANIFEST)!);
  const sectionsWith = (name: string): (typeof SECTIONS)[number][] =>
    SECTIONS.filter((section) => manifest[section]?.[name] !== undefined);
  const sections = sectionsWith('rxjs');
  return (sections.length > 0 ? sections : sectionsWith('rx-lockstep')).map((section) => {
    expectPlain(`${section} > rxjs`, manifest[section]!.rxjs);
    const nextKey = Object.keys(manifest[section]!).find((name) => name > 'rxjs');
    return { file: MANIFEST, path: [section, 'rxjs'], value, nextKey };
  });
}

/** Refuses a fork or a patched copy: the stand-in would hide it, and freeze it as it is today. */
function expectPlain(place: string, spec = ''): void {
  if (!/^(?!npm:|catalog:)(\w+[:+]|[\w.-]+\/)/.test(spec)) return;
  throw new Refusal(
    `"${place}" is "${spec}", and adopt needs a released RxJS. Give it a version, such as "^7.8.0".`,
  );
}

/**
 * Points the overrides that already choose an RxJS 7 at `value`. Then it adds the entries `added`,
 * unless the project already forces one RxJS on everybody.
 */
function override(
  draft: Draft,
  file: string,
  path: Path,
  value: string,
  added: [string, string][],
): Redirects {
  const entries = entriesAt(draft, file, path);
  const settings: Setting[] = [];
  const kept: string[] = [];
  let isTotal = false;
  for (const [name, chosen] of entries) {
    const place = [...path, name].join(' > ');
    const [general, range = ''] = GENERAL.exec(name) ?? [];
    if (general !== undefined && admits7(range)) {
      expectPlain(place, chosen);
      isTotal ||= range === '';
      // In npm, an object overrides a package's dependencies, and its "." the package itself.
      const own = chosen === undefined ? [name, '.'] : [name];
      if (chosen !== value) settings.push({ file, path: [...path, ...own], value });
    } else if (chosen === undefined) {
      const nested = json.read(draft.read(MANIFEST)!, [...path, name]) ?? '';
      if (/"rxjs(@[^"]*)?"\s*:\s*"(?!\$rxjs")/.test(nested)) kept.push(place);
    } else if (PARTICULAR.test(name)) {
      kept.push(place);
    }
  }
  for (const [key, to] of isTotal ? [] : added) {
    if (entries.every(([name]) => name !== key))
      settings.push({ file, path: [...path, key], value: to });
  }
  return { settings, kept };
}

function npm(draft: Draft, { version }: StandIn): Redirects {
  const { settings, kept } = override(draft, MANIFEST, ['overrides'], '$rxjs', [
    ['rxjs@7', '$rxjs'],
  ]);
  return { settings: [...settings, ...workspacePins(draft, version)], kept };
}

/** npm 10 applies no override to a workspace's own dependency, so a pin to another RxJS 7 must move. */
function workspacePins(draft: Draft, version: string): Setting[] {
  const isOtherPin = (range = ''): boolean =>
    /^=?7\.\d+\.\d+$|^~7\.[0-7]\b/.test(range) && range.replace('=', '') !== version;
  return manifestsIn(draft, npmWorkspaces(draft)).flatMap(([file, manifest]) => {
    const pinned = SECTIONS.filter((section) => isOtherPin(manifest[section]?.rxjs));
    return pinned.map((section) => ({ file, path: [section, 'rxjs'], value: version }));
  });
}

function pnpm(draft: Draft, { spec }: StandIn): Redirects {
  const versions = [MANIFEST, 'node_modules/.modules.yaml'].map((file) => draft.read(file)).join();
  const major = Number(/packageManager"?: *"?pnpm@(\d+)/.exec(versions)?.[1] ?? 10);
  // pnpm 10 takes its overrides from one of the two files. Later ones do not look in package.json.
  const hasSettings = /^overrides:/m.test(draft.read(PNPM_SETTINGS) ?? '');
  const inSettings = major > 10 || (major === 10 && hasSettings);
  const [file, base] = inSettings ? [PNPM_SETTINGS, []] : [MANIFEST, ['pnpm']];
  const patched = [
    ...entriesAt(draft, MANIFEST, ['pnpm', 'patchedDependencies']),
    ...entriesAt(draft, PNPM_SETTINGS, ['patchedDependencies']),
  ].find(([name]) => GENERAL.test(name) && admits7(name.slice('rxjs@'.length)));
  if (patched) {
    throw new Refusal(`"patchedDependencies" has ${patched[0]}, and adopt needs a released RxJS.`);
  }
  const keys = ['rxjs@7', ...catalogUsers(draft).map((name) => `${name}>rxjs`)];
  const added = keys.map((key): [string, string] => [key, spec]);
  return override(draft, file, [...base, 'overrides'], spec, added);
}

/** The workspaces that take RxJS 7 from a catalog. Before pnpm 12, no range matches `catalog:`. */
function catalogUsers(draft: Draft): string[] {
  const isCatalog7 = (spec = ''): boolean => {
    if (!spec.startsWith('catalog:')) return false;
    const name = spec.slice('catalog:'.length) || 'default';
    return [['catalogs', name], ...(name === 'default' ? [['catalog']] : [])]
      .flatMap((path) => entriesAt(draft, PNPM_SETTINGS, path))
      .some(([key, range]) => key === 'rxjs' && admits7(range ?? ''));
  };
  return manifestsIn(draft, pnpmWorkspaces(draft)).flatMap(([, manifest]) => {
    const isUser = SECTIONS.some((section) => isCatalog7(manifest[section]?.rxjs));
    return isUser && manifest.name ? manifest.name : [];
  });
}

function manifestsIn(draft: Draft, folders: string[]): [file: string, manifest: Manifest][] {
  return folders
    .map((folder) => `${folder}/${MANIFEST}`)
    .map((file) => [file, parseObject(file, draft.read(file) ?? '{}')]);
}

function yarn(draft: Draft, { spec }: StandIn): Redirects {
  const added = [...resolutions(draft.read('yarn.lock') ?? '', spec)];
  return override(draft, MANIFEST, ['resolutions'], spec, added);
}
