import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { advice } from './advice';
import { Draft } from './draft';
import { apply, describe, revert, type Edit } from './edits';
import { installed } from './installed';
import { nestedCopies, unlockRxjs } from './lock-file';
import {
  findRoot,
  installStep,
  lockFileOf,
  managerOf,
  readManifest,
  type Manager,
} from './project';
import { FOLDER, readAdoption, writeAdoption, type Adoption } from './record';
import { redirects, type StandIn } from './redirects';
import { Refusal } from './refusal';
import { standIn, VERSION_SUFFIX } from './stand-in';
import { pack } from './tarball';

/**
 * Makes `rxjs` mean the drop-in for the project around `folder`. Returns the lines of its report.
 *
 * @example
 * console.log(adopt(process.cwd()).join('\n'));
 */
export function adopt(folder: string): string[] {
  const root = findRoot(folder);
  const manager = managerOf(root);
  const draft = new Draft(root);
  const earlier = readAdoption(draft);
  const library = findLibrary(root, manager);
  const rxjs = findRxjs(root, manager);

  const { name, version, files } = standIn(rxjs.folder);
  const tarball = `${FOLDER}/${name}`;
  if (earlier && earlier.tarball !== name) draft.write(`${FOLDER}/${earlier.tarball}`, undefined);
  // Another zlib packs the same files into other bytes, which the lock file would reject.
  if (!existsSync(join(root, tarball))) draft.write(tarball, pack(files));

  const { edits, kept } = redirect(draft, manager, { spec: `file:${tarball}`, version }, earlier);
  const lockFile = lockFileOf(root, manager);
  const locked = earlier?.locked ?? (lockFile ? unlockRxjs(draft, lockFile) : {});
  writeAdoption(draft, { tarball: name, edits, locked });
  const notes = advice(root, library, [
    ...kept,
    ...(lockFile ? nestedCopies(draft, lockFile) : []),
  ]);

  const changes = describe(edits, 'made');
  if (lockFile && draft.differs(lockFile)) changes.push(`  ${lockFile} has one RxJS 7 left`);
  changes.push(`  ${tarball} is your RxJS, with the drop-in in front`);
  const next = `${installStep(root, manager)}, then your tests. Commit ${FOLDER}/ too.`;
  if (draft.save()) return [`Changed in ${root}:`, ...changes, ...notes, '', next];
  return rxjs.version.endsWith(VERSION_SUFFIX)
    ? [`"rxjs" already means the drop-in in ${root}.`, ...notes]
    : [`${root} has adopted the drop-in, but it is not installed yet.`, ...notes, '', next];
}

/** Plans from the project as it was before any adoption, so that a second run comes out the same. */
function redirect(
  draft: Draft,
  manager: Manager,
  target: StandIn,
  earlier: Adoption | undefined,
): { edits: Edit[]; kept: string[] } {
  const trial = draft.fork();
  const intact = revert(trial, earlier?.edits ?? []);
  const { settings, kept } = redirects(trial, manager, target);
  const planned = settings.map(({ file, path, value }) => ({ file, path, value }));
  const made = intact.flatMap(({ file, path, value }) => (value ? { file, path, value } : []));
  // Making them again could move them among the keys that were added since.
  if (earlier && isDeepStrictEqual(planned, made)) return { edits: earlier.edits, kept };
  revert(draft, intact);
  return { edits: settings.flatMap((setting) => apply(draft, setting)), kept };
}

function findLibrary(root: string, manager: Manager): string {
  const { dependencies, devDependencies } = readManifest(root);
  if (!dependencies?.['rx-lockstep']) {
    if (!devDependencies?.['rx-lockstep']) {
      throw new Refusal(
        `${join(root, 'package.json')} does not depend on rx-lockstep. Add it there first: ` +
          'every package takes the drop-in from the top of the project.',
      );
    }
    if (dependencies?.rxjs) {
      throw new Refusal(
        'rx-lockstep is in "devDependencies" and rxjs is in "dependencies", so a production ' +
          'install would lack the drop-in. Move rx-lockstep to "dependencies".',
      );
    }
  }
  return expectInstalled(root, manager, 'rx-lockstep');
}

function findRxjs(root: string, manager: Manager): { folder: string; version: string } {
  const folder = expectInstalled(root, manager, 'rxjs');
  const { version = 'without a version' } = readManifest(folder);
  if (/^7\.8\.\d+(\+|$)/.test(version)) return { folder, version };
  throw new Refusal(
    `This project has RxJS ${version}, and the drop-in needs 7.8. ` +
      `Run "${manager} add rxjs@^7.8.0" and your tests first.`,
  );
}

function expectInstalled(root: string, manager: Manager, name: string): string {
  const folder = installed(root, name);
  if (folder !== undefined) return folder;
  if (existsSync(join(root, '.pnp.cjs')) && !process.versions.pnp) {
    throw new Refusal('This project uses Plug\'n\'Play. Run "yarn rx-lockstep adopt".');
  }
  const { dependencies, devDependencies } = readManifest(root);
  const isListed = name in { ...dependencies, ...devDependencies };
  const cure = isListed ? 'install' : `add ${name}@^7.8.0`;
  throw new Refusal(`${name} is not installed in ${root}. Run "${manager} ${cure}" there first.`);
}
