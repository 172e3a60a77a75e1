import { untracked } from '../signals/batch';
import { reject } from '../support/arguments';
import { Editor } from './editor';
import { unwrap } from './model-node';
import type { Patch } from './patch';
import { isPath, isPrototype, Misfit, PatchReader, showPath } from './patch-reader';
import { accessOf, isObject } from './plain';
import { transaction } from './transaction';

/**
 * Makes the changes that `patches` describe, in a model or in a plain object, as one turn. If one of
 * them does not fit, it throws and changes nothing. The patches may have been through JSON.
 *
 * @example
 * const replica = snapshot(board);
 * patches(board).subscribe((changes) => applyPatches(replica, changes));
 */
export function applyPatches(target: object, patches: readonly Patch[]): void {
  const root = unwrap(target);
  if (!isObject(root)) reject('applyPatches', 'a model or a plain object', target);
  if (!accessOf(root) || isPrototype(root)) {
    throw new TypeError(
      'applyPatches() expects a model or a plain object, but got a class instance or a prototype.',
    );
  }
  if (!Array.isArray(patches)) reject('applyPatches', 'an array of patches', patches);
  const editor = new Editor();
  const applyAll = (): void => {
    for (const [index, patch] of (patches as readonly Patch[]).entries()) {
      try {
        new PatchReader(editor, root, patch).apply();
      } catch (error) {
        if (!(error instanceof Misfit)) throw error;
        const where = isPath(patch?.path) ? ` at ${showPath(patch.path)}` : '';
        throw new TypeError(
          `applyPatches() cannot apply patch ${index}${where}: ${error.message}. Nothing was changed.`,
          { cause: error },
        );
      }
    }
  };
  transaction(() => untracked(() => editor.attempt(applyAll)));
}
