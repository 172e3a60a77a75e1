import { fork } from 'node:child_process';

const TIMEOUT_MS = 60_000;

/** One library in a process of its own, started on demand. It idles while the others run. */
export class Contestant {
  #args;
  #child;
  #hung = false;

  constructor(suite, library) {
    this.#args = [suite, library];
  }

  /** Resolves to `{ value, glitches? }`, or to `{ error }` after a wrong result, crash or hang. */
  async measure(name, options) {
    // A new process would run the same workloads to warm up, and hang again.
    if (this.#hung) return { error: 'Skipped, after an earlier workload hung.' };
    const child = (this.#child ??= fork(new URL('worker.mjs', import.meta.url), this.#args, {
      execArgv: ['--expose-gc'],
    }));
    const limit = TIMEOUT_MS + 10 * options.ms;
    let timer;
    const reply = await new Promise((resolve) => {
      timer = setTimeout(() => {
        this.#hung = true;
        resolve({ error: `No answer in ${limit / 1000} s. Find the workload with bench/one.mjs.` });
      }, limit);
      child.on('message', resolve);
      child.on('error', (error) => resolve({ error: error.message }));
      child.on('exit', (code, signal) => resolve({ error: `Exited with ${signal ?? code}.` }));
      child.send({ name, options });
    });
    clearTimeout(timer);
    for (const event of ['message', 'error', 'exit']) child.removeAllListeners(event);
    if (reply.error) this.stop();
    return reply;
  }

  stop() {
    this.#child?.kill();
    this.#child = undefined;
  }
}
