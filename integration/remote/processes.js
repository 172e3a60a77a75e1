// The processes of remote.test.js. Each listens on loopback only, and ends with its test.
import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { buildSync } from 'esbuild';
import { here, temp } from '../support.js';

const PATIENCE_MS = 60_000;

buildSync({
  entryPoints: ['server.js', 'reader.js', 'writers.js'].map((file) => join(here, 'remote', file)),
  tsconfig: join(here, '../tsconfig.json'),
  outdir: temp,
  outExtension: { '.js': '.mjs' },
  banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
});

async function kill(child) {
  if (child.kill('SIGKILL')) await once(child, 'exit');
}

/** Starts one of those scripts. Its `status` is all that it has reported, the latest on top. */
export function start(t, script, settings) {
  const child = fork(join(temp, `${script}.mjs`), [JSON.stringify(settings)], { execArgv: [] });
  const status = {};
  child.on('message', (news) => Object.assign(status, news));
  t.after(() => kill(child));
  return {
    status,
    tell: (command) => child.send(command),
    kill: () => kill(child),
    signal: (name) => child.kill(name),
    /** Waits until the status passes a test, or has these fields. */
    async until(wanted) {
      const has = ([key, value]) => isDeepStrictEqual(status[key], value);
      const signal = AbortSignal.timeout(PATIENCE_MS);
      while (!(typeof wanted === 'function' ? wanted(status) : Object.entries(wanted).every(has))) {
        await once(child, 'message', { signal }).catch(() => {
          const goal = JSON.stringify(wanted) ?? wanted;
          throw new Error(
            `The ${script} never got to ${goal}. It is at ${JSON.stringify(status)}.`,
          );
        });
      }
      return status;
    },
  };
}

/** Starts a NATS broker, on a free port unless it is given one. */
export async function startBroker(t, port = -1) {
  // Debian puts it in /usr/sbin, which only root has on its PATH.
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn('nats-server', ['--addr', '127.0.0.1', '--port', String(port)], { env });
  t.after(() => child.pid && kill(child));
  return new Promise((resolve, reject) => {
    let log = '';
    child.stderr.on('data', (text) => {
      const found = /client connections on 127\.0\.0\.1:(\d+)/.exec((log += text));
      if (found) resolve({ port: Number(found[1]), kill: () => kill(child) });
    });
    child.on('exit', () => reject(new Error(`nats-server has ended:\n${log}`)));
    child.on('error', (cause) => {
      const cure =
        'Install it, for instance with `apt-get install nats-server`, and put it on PATH.';
      reject(new Error(`These tests need nats-server, which did not start. ${cure}`, { cause }));
    });
  });
}
