import { mkdirSync, writeFileSync } from 'node:fs';
import { arch, availableParallelism, cpus, totalmem, type } from 'node:os';
import { parseArgs } from 'node:util';
import { command, positiveInteger, progress } from './harness/cli.mjs';
import { libraries } from './harness/libraries.mjs';
import { countMeasurements, runSuite } from './harness/rounds.mjs';
import { setUp, versionOf } from './harness/setup.mjs';
import { loadSuites, select } from './harness/suites.mjs';
import { judge } from './harness/targets.mjs';
import { chart } from './report/chart.mjs';
import { markdown } from './report/markdown.mjs';

const USAGE = `Usage: npm run bench -- [options]

  -s, --suite a,b      only suites whose name contains a or b
  -w, --workload a,b   only such workloads
  -l, --library a,b    only such peers (rx-lockstep always runs)
      --rounds n       rounds, each in fresh processes (default 5)
      --ms n           milliseconds per measurement (default 200)
      --quick          one short round that checks results and judges nothing
      --list           list the suites, libraries and workloads`;

const FLAGS = {
  suite: { type: 'string', short: 's', multiple: true },
  workload: { type: 'string', short: 'w', multiple: true },
  library: { type: 'string', short: 'l', multiple: true },
  rounds: { type: 'string' },
  ms: { type: 'string' },
  quick: { type: 'boolean' },
  list: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
};

function list(suites) {
  for (const suite of suites) {
    console.log(`${suite.name} (${suite.libraries.join(', ')})`);
    for (const { name, about } of suite.workloads) console.log(`  ${name.padEnd(28)}${about}`);
  }
}

function environment(suites) {
  const ids = new Set(suites.flatMap((suite) => suite.libraries));
  const packages = [...ids].flatMap((id) => libraries[id].package ?? []);
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  const processor = cpus()[0]?.model.trim() ?? 'unknown processor';
  return {
    date: new Date().toISOString(),
    hardware: `${processor}, ${availableParallelism()} cores, ${memory}, ${type()} ${arch()}`,
    node: process.versions.node,
    versions: Object.fromEntries(packages.map((name) => [name, versionOf(name)])),
  };
}

async function run(suites, options) {
  const results = { ...environment(suites), options, suites: [] };
  const { step, end } = progress(countMeasurements(suites, options));
  for (const suite of suites) {
    const cells = await runSuite(suite, options, step);
    results.suites.push({
      name: suite.name,
      title: suite.title,
      libraries: suite.libraries,
      workloads: suite.workloads.map(({ name, about, meter }) => ({
        name,
        about,
        unit: meter.unit,
        cells: cells[name],
      })),
      targets: suite.targets.map((target) => judge(target, cells, options)),
    });
  }
  end();
  return results;
}

const failuresOf = (results) =>
  results.suites.flatMap((suite) =>
    suite.workloads.flatMap(({ name, cells }) =>
      Object.entries(cells)
        .filter(([, cell]) => cell.error)
        .map(([library, { error }]) => `${suite.name} ${name} ${library}: ${error}`),
    ),
  );

function save(results, name) {
  const folder = new URL('results/', import.meta.url);
  mkdirSync(folder, { recursive: true });
  writeFileSync(new URL(`${name}.json`, folder), JSON.stringify(results, null, 2));
  writeFileSync(new URL(`${name}.md`, folder), markdown(results));
  writeFileSync(new URL(`${name}.svg`, folder), chart(results));
  console.log(`Wrote bench/results/${name}.json, .md and .svg`);
}

await command(async () => {
  const { values: flags } = parseArgs({ options: FLAGS });
  if (flags.help) return console.log(USAGE);
  const { quick = false, rounds = quick ? '1' : '5', ms = quick ? '10' : '200' } = flags;
  const options = {
    quick,
    rounds: positiveInteger('rounds', rounds),
    ms: positiveInteger('ms', ms),
  };
  const filters = ['suite', 'workload', 'library'].filter((kind) => flags[kind]);
  const patterns = filters.map((kind) => [kind, flags[kind].flatMap((text) => text.split(','))]);
  const suites = select(await loadSuites(), Object.fromEntries(patterns));
  if (flags.list) return list(suites);

  setUp();
  const results = await run(suites, options);
  const failures = failuresOf(results);
  console.log(markdown(results, { describes: () => false }));
  // Only a whole, correct run may replace the one that docs.mjs publishes.
  const whole = filters.length === 0 && failures.length === 0;
  save(results, quick ? 'quick' : whole ? 'full' : 'partial');
  if (failures.length > 0)
    throw new Error(`${failures.length} failed.\n\n${failures.join('\n\n')}`);
});
