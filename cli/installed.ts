import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/**
 * The folder that holds the package `name` for the project in `root`, if it is installed.
 *
 * @example
 * readManifest(installed(root, 'rxjs')).version;
 */
export function installed(root: string, name: string): string | undefined {
  try {
    return realpathSync(join(root, 'node_modules', name));
  } catch {
    // Yarn's Plug'n'Play has no node_modules, and answers through `require`.
    if (!process.versions.pnp) return undefined;
  }
  try {
    return dirname(createRequire(join(root, 'package.json')).resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}
