import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after } from 'node:test';
import { promisify } from 'node:util';

export const here = import.meta.dirname;

/** A folder for one test file's projects. Outside the checkout, so they find nothing of it. */
export const temp = realpathSync(mkdtempSync(join(tmpdir(), 'rx-lockstep-adopt-')));
after(() => process.env.KEEP_PROJECTS || rmSync(temp, { recursive: true, force: true }));

/** Without what `npm test` says about this package, and without a CI's frozen lock files. */
export const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(CI|NODE_TEST_CONTEXT|npm_(config_(user_agent|local_prefix)|package_.*))$/.test(name),
    ),
  ),
  NG_CLI_ANALYTICS: 'false',
  NO_COLOR: '1',
  YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
  YARN_ENABLE_TELEMETRY: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_update_notifier: 'false',
};

/** Runs a command in `cwd` and returns what it printed. A failure throws with all its output. */
export async function run(cwd, [command, ...args], variables = {}) {
  const options = { cwd, env: { ...env, ...variables }, timeout: 600_000, maxBuffer: 1e8 };
  try {
    return (await promisify(execFile)(command, args, options)).stdout;
  } catch (cause) {
    throw new Error(`${cause.message}\n${cause.stdout}`, { cause });
  }
}

export const git = (cwd, ...args) =>
  run(cwd, ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args]);

export async function commit(cwd) {
  await git(cwd, 'init');
  await git(cwd, 'add', '.');
  await git(cwd, 'commit', '-m', 'Test');
}

/** Writes files by their paths. An object is written as JSON. */
export function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    const text = typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** Packs a folder as it is, and returns the tarball's path. For the checkout, build first. */
export async function pack(folder) {
  const output = await run(temp, ['npm', 'pack', '--ignore-scripts', '--silent', folder]);
  return join(temp, output.trim().split('\n').at(-1));
}
