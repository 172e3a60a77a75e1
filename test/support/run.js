const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

/** The top of the checkout. */
const root = join(__dirname, '../..');

/** Runs a command to its end and returns what it printed; a failure throws with all its output. */
function run(command, args, options) {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd: root,
    encoding: 'utf8',
    timeout: 300_000,
    ...options,
  });
  if (status === 0) return stdout;
  throw new Error([`${command} ${args.join(' ')} failed`, error, stdout, stderr].join('\n'));
}

module.exports = { root, run };
