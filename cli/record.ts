/** The folder that `adopt` keeps in a project: the stand-in, and what `--undo` needs. */
import type { Draft } from './draft';
import type { Edit } from './edits';
import { parseObject } from './json';
import { Refusal } from './refusal';

export const FOLDER = '.rx-lockstep';
const RECORD = `${FOLDER}/adopted.json`;

const COMPANIONS = {
  // Most projects ignore `*.tgz`, and some take every file for text.
  '.gitignore': '!*.tgz\n',
  '.gitattributes': '*.tgz binary\n',
  'README.md':
    '`rx-lockstep adopt` wrote this folder. The tarball is RxJS, with `rxjs` and `rxjs/operators` sent to\n' +
    'the drop-in. Commit it: every install needs it. `rx-lockstep adopt --undo` removes it.\n',
};

/** The source of each entry that a lock file had for RxJS, by its key. */
export type Locked = Record<string, string>;

export interface Adoption {
  /** The name of the stand-in's file. */
  tarball: string;
  edits: Edit[];
  locked: Locked;
}

/**
 * What `adopt` did to this project, or `undefined` if it has not run here.
 *
 * @example
 * revert(draft, readAdoption(draft)?.edits ?? []);
 */
export function readAdoption(draft: Draft): Adoption | undefined {
  const text = draft.read(RECORD);
  if (text === undefined) {
    if (!draft.read('package.json')!.includes(`file:${FOLDER}/`)) return undefined;
    throw new Refusal(
      `package.json points into ${FOLDER}/, but ${RECORD} is missing. Restore that folder from ` +
        'version control, or give "rxjs" a version again and remove its override.',
    );
  }
  const adoption = parseObject<Adoption>(RECORD, text);
  const isEdit = (edit?: Edit): boolean =>
    /^(?!.*\.\.)(.+\/)?(package\.json|pnpm-workspace\.yaml)$/.test(`${edit?.file}`) &&
    Array.isArray(edit?.path);
  const { tarball, edits, locked } = adoption;
  const isWhole =
    /^[\w.-]+\.tgz$/.test(tarball) && Array.isArray(edits) && Object(locked) === locked;
  if (isWhole && edits.every(isEdit)) return adoption;
  throw new Refusal(`${RECORD} is damaged. Restore it from version control.`);
}

/**
 * Writes the record and its companions, or removes them for `undefined`.
 *
 * @example
 * writeAdoption(draft, { tarball, edits, locked: {} });
 */
export function writeAdoption(draft: Draft, adoption: Adoption | undefined): void {
  // A formatter or git may have laid these out anew, which is no reason to write them again.
  const stored = JSON.stringify(JSON.parse(draft.read(RECORD) ?? 'null'));
  if (stored === JSON.stringify(adoption)) return;
  draft.write(RECORD, adoption && `${JSON.stringify(adoption, null, 2)}\n`);
  for (const [name, text] of Object.entries(COMPANIONS)) {
    draft.write(`${FOLDER}/${name}`, adoption && text);
  }
}
