// Runs one workload of one library in this very process, for a profiler or a debugger.
import { parseArgs } from 'node:util';
import { command, positiveInteger } from './harness/cli.mjs';
import { setUp } from './harness/setup.mjs';
import { loadSuites, measure, mix } from './harness/suites.mjs';
import { quantity } from './report/format.mjs';

const USAGE = 'node --expose-gc bench/one.mjs <suite> <workload> [library] [--ms n] [--mixed]';

function find(kind, wanted, items, nameOf = (item) => item.name) {
  const found = items.find((item) => nameOf(item) === wanted);
  if (found) return found;
  throw new Error(`Name a ${kind}: ${items.map(nameOf).join(', ')}.\nUsage: ${USAGE}`);
}

let job;
await command(async () => {
  const { values: flags, positionals: names } = parseArgs({
    allowPositionals: true,
    options: { ms: { type: 'string', default: '3000' }, mixed: { type: 'boolean' } },
  });
  const suite = find('suite', names[0], await loadSuites());
  const workload = find('workload', names[1], suite.workloads);
  const library = find('library', names[2] ?? 'lockstep', workload.libraries, String);
  const ms = positiveInteger('ms', flags.ms);
  if (!globalThis.gc) throw new Error(`Node needs --expose-gc.\nUsage: ${USAGE}`);
  setUp();
  job = { suite, workload, library, ms, mixed: flags.mixed };
});

// Outside `command`, so that an error in the workload keeps its stack.
if (job) {
  const { suite, workload, library, ms, mixed } = job;
  if (mixed) await mix(suite, library, 20);
  const { value } = await measure(suite, workload, library, { ms });
  console.log(`${suite.name} ${workload.name} ${library}: ${quantity(value, workload.meter.unit)}`);
}
