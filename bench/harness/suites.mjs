import { readdirSync } from 'node:fs';
import { OURS } from './libraries.mjs';
import { timeMeter } from './time.mjs';

const folder = new URL('../suites/', import.meta.url);

/** Reads suites/<name>/suite.mjs and fills in its defaults. No library is loaded yet. */
export async function loadSuite(name) {
  const { default: suite } = await import(new URL(`${name}/suite.mjs`, folder));
  const workloads = suite.workloads.map((workload) => ({
    builder: workload.name,
    libraries: suite.libraries,
    meter: suite.meter ?? timeMeter,
    ...workload,
  }));
  return { ...suite, name, workloads };
}

export async function loadSuites() {
  const names = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name);
  const suites = await Promise.all(names.map(loadSuite));
  return suites.sort((a, b) => a.order - b.order);
}

/** Loads one library's code for a workload into this process, and measures it. */
export async function measure(suite, workload, library, options) {
  // MobX picks its build by this variable as it loads.
  process.env.NODE_ENV = 'production';
  const { default: builders } = await import(new URL(`${suite.name}/${library}.mjs`, folder));
  const build = builders[workload.builder];
  if (!build) {
    throw new Error(`suites/${suite.name}/${library}.mjs has no builder "${workload.builder}".`);
  }
  return workload.meter.measure(build, workload, { ...options, library });
}

/**
 * Runs all of a suite's timed workloads briefly. An application uses a library in many ways, and
 * a JIT that has met only one workload specialises for it as it never could there.
 */
export async function mix(suite, library, ms) {
  for (const workload of suite.workloads) {
    if (workload.meter.exact || !workload.libraries.includes(library)) continue;
    // A workload's failure is reported when that workload is measured.
    await measure(suite, workload, library, { ms }).catch(() => {});
  }
}

function matcher(kind, patterns, names) {
  const unknown = patterns?.find((pattern) => !names.some((name) => name.includes(pattern)));
  if (unknown !== undefined) {
    const known = [...new Set(names)].join(', ');
    throw new Error(`No ${kind} matches "${unknown}". Choose from: ${known}.`);
  }
  return (name) => !patterns || patterns.some((pattern) => name.includes(pattern));
}

/** Narrows suites to the names that contain one of the patterns. rx-lockstep always runs. */
export function select(all, patterns) {
  const isSuite = matcher(
    'suite',
    patterns.suite,
    all.map(({ name }) => name),
  );
  const suites = all.filter(({ name }) => isSuite(name));
  const workloads = suites.flatMap((suite) => suite.workloads);
  const isWorkload = matcher(
    'workload',
    patterns.workload,
    workloads.map(({ name }) => name),
  );
  const isPeer = matcher(
    'library',
    patterns.library,
    suites.flatMap((suite) => suite.libraries),
  );
  const isLibrary = (name) => name === OURS || isPeer(name);
  return suites
    .map((suite) => ({
      ...suite,
      libraries: suite.libraries.filter(isLibrary),
      workloads: suite.workloads
        .filter(({ name }) => isWorkload(name))
        .map((workload) => ({ ...workload, libraries: workload.libraries.filter(isLibrary) })),
    }))
    .filter((suite) => suite.workloads.length > 0);
}
