import { spawnSync } from 'node:child_process';
import { readManifest } from './project';
import { FOLDER } from './record';
import { strayImports } from './stray-imports';

/** A nested .gitignore cannot bring back a file whose folder is ignored. */
function isFolderIgnored(root: string): boolean {
  const args = ['check-ignore', '--quiet', '--no-index', `${FOLDER}/`];
  return spawnSync('git', args, { cwd: root }).status === 0;
}

/**
 * What the owner of an adopted project still has to see to, as lines of the report.
 *
 * @param kept The overrides and folders that keep another RxJS.
 * @example
 * advice(root, installed(root, 'rx-lockstep'), ['overrides > legacy-tool']);
 */
export function advice(root: string, library: string, kept: string[]): string[] {
  const manifest = readManifest(root);
  const isPublished = !manifest.private && (manifest.files ?? manifest.exports) !== undefined;
  const note = (applies: unknown, text: string, list: string[] = []): string[] =>
    applies ? ['', text, ...list.map((item) => `  ${item}`)] : [];
  const strays = strayImports(root, library);
  return [
    ...note(kept.length, 'These keep an RxJS of their own, which is not the drop-in:', kept),
    ...note(strays.length, 'These imports pass the drop-in by. Take them from "rxjs":', strays),
    ...note(
      isFolderIgnored(root),
      `git ignores ${FOLDER}/, and no install works without it. Add "!${FOLDER}/" to .gitignore.`,
    ),
    ...note(
      isPublished && manifest.dependencies?.['rx-lockstep'],
      'Do not publish this package as it is now: its users would not get the stand-in. ' +
        'A library has rxjs as a peer, and rxjs and rx-lockstep in "devDependencies".',
    ),
    ...note(
      !isPublished && !manifest.dependencies?.['rx-lockstep'],
      'rx-lockstep is in "devDependencies". Move it to "dependencies" if a production install ' +
        'runs RxJS.',
    ),
  ];
}
