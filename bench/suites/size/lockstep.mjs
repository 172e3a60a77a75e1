import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { firstExampleSize } from './bundle.mjs';

const script = fileURLToPath(new URL('../../../scripts/size.js', import.meta.url));

export default {
  'first-example': () => firstExampleSize('rx-lockstep/rxjs'),

  // The script exits with 1 above its budget, which here is a missed target and no failure.
  'signal-core'() {
    const { stdout, stderr } = spawnSync(process.execPath, [script], { encoding: 'utf8' });
    const [, bytes] = /(\d+) gzipped/.exec(stdout) ?? [];
    if (!bytes) throw new Error(`scripts/size.js printed no size.\n${stdout}${stderr}`);
    return Number(bytes);
  },
};
