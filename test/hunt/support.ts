import { runInNewContext } from 'node:vm';
import fc from 'fast-check';

/** How many programs are in memory at a time. */
const CHUNK = 2000;
/** A chunk takes about a second. */
const HANG_AFTER_MS = 120_000;

/** The command's arguments, which are whole numbers, with the defaults for those left out. */
export function numbersGiven<T extends Record<string, number>>(defaults: T): T {
  const [names, given] = [Object.keys(defaults), process.argv.slice(2)];
  if (given.length > names.length || given.some((text) => !/^\d+$/.test(text))) {
    console.error(`Expected whole numbers: ${names.map((name) => `[${name}]`).join(' ')}`);
    process.exit(2);
  }
  return { ...defaults, ...Object.fromEntries(given.map((text, i) => [names[i], Number(text)])) };
}

/** The same `count` values for the same `seed`, and others for another. */
export function* sample<T>(arbitrary: fc.Arbitrary<T>, count: number, seed: number): Generator<T> {
  const seeds = fc.sample(fc.noBias(fc.integer()), { numRuns: Math.ceil(count / CHUNK), seed });
  for (const [i, seed] of seeds.entries()) {
    yield* fc.sample(arbitrary, { numRuns: Math.min(CHUNK, count - i * CHUNK), seed });
  }
}

/** RxJS throws an unhandled error from a timer. Here it is charged to the program that caused it. */
function withTimersRun(work: () => string[]): string[] {
  const { setTimeout } = globalThis;
  const faults: string[] = [];
  const jobs: (() => unknown)[] = [() => faults.push(...work())];
  globalThis.setTimeout = ((job) => jobs.push(job)) as any;
  for (const job of jobs) {
    try {
      job();
    } catch (error) {
      faults.push(...(error?.errors ?? [error]).map((each) => each?.stack ?? String(each)));
    }
  }
  globalThis.setTimeout = setTimeout;
  return faults;
}

/**
 * Counts the programs that have a fault or throw, and prints the first `shown` of them. A fault
 * sets the exit code to 1. A hang ends the process, since it leaves the engine in mid-turn.
 */
export function hunt<T>(
  programs: Iterator<T>,
  faultsOf: (program: T) => string[],
  listing: (program: T) => string,
  shown: number,
) {
  const tally = { programs: 0, faulty: 0 };
  let next = programs.next();
  const runChunk = () => {
    for (let i = 0; i < CHUNK && !next.done; i++, next = programs.next()) {
      const faults = withTimersRun(() => faultsOf(next.value));
      tally.programs++;
      if (faults.length === 0) continue;
      process.exitCode = 1;
      if (tally.faulty++ >= shown) continue;
      console.log(`\n${listing(next.value)}\n${faults.slice(0, 3).join('\n')}\n`);
    }
  };
  try {
    while (!next.done) runInNewContext('runChunk()', { runChunk }, { timeout: HANG_AFTER_MS });
  } catch (error) {
    if (error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    console.log(`\nThis program hangs:\n${listing(next.value)}`);
    process.exit(1);
  }
  return tally;
}
