import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Draft } from './draft';
import { describe, revert } from './edits';
import { relockRxjs } from './lock-file';
import { findRoot, installStep, lockFileOf, managerOf } from './project';
import { FOLDER, readAdoption, writeAdoption } from './record';

/**
 * Takes `adopt` back, and keeps what else has changed since. Returns the lines of its report.
 *
 * @example
 * console.log(undo(process.cwd()).join('\n'));
 */
export function undo(folder: string): string[] {
  const root = findRoot(folder);
  const manager = managerOf(root);
  const draft = new Draft(root);
  const adoption = readAdoption(draft);
  if (!adoption) return [`${root} has not adopted the drop-in, so there is nothing to undo.`];

  const changes = describe(revert(draft, adoption.edits), 'reversed');
  const lockFile = lockFileOf(root, manager);
  if (lockFile) {
    relockRxjs(draft, lockFile, adoption.locked);
    if (draft.differs(lockFile)) changes.push(`  ${lockFile} has its earlier RxJS again`);
  }
  draft.write(`${FOLDER}/${adoption.tarball}`, undefined);
  writeAdoption(draft, undefined);
  draft.save();
  const fate = existsSync(join(root, FOLDER)) ? 'has only your own files left' : 'is removed';
  const next = `${installStep(root, manager)} to get RxJS back.`;
  return [`Changed in ${root}:`, ...changes, `  ${FOLDER}/ ${fate}`, '', next];
}
