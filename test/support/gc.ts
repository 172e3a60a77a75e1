import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');

/** V8's own collector, with no flag needed on the command line. */
export const gc: () => void = runInNewContext('gc');

/** Collects all that is unreachable. It waits, as a WeakRef keeps its target until the job ends. */
export async function collectGarbage(): Promise<void> {
  for (let pass = 0; pass < 3; pass++) {
    await new Promise((resolve) => setTimeout(resolve));
    gc();
  }
}
