// The process that holds one library. It measures each workload that its parent names.
import { loadSuite, measure, mix } from './suites.mjs';

const [suiteName, library] = process.argv.slice(2);
const loading = loadSuite(suiteName);
let mixed = false;

process.on('message', async ({ name, options }) => {
  try {
    const suite = await loading;
    if (!mixed && !options.quick) await mix(suite, library, options.ms / 10);
    mixed = true;
    const workload = suite.workloads.find((each) => each.name === name);
    process.send(await measure(suite, workload, library, options));
  } catch (error) {
    process.send({ error: error?.stack ?? String(error) });
  }
});
