import type * as FastCheck from 'fast-check';
import { isObservable, type Observable } from 'rxjs';
import { scope } from '../scopes/scope';
import { expectFunction, expectOptions, reject } from '../support/arguments';
import { scenarios, shorter, type Scenario } from './scenario';
import { nodesOf, OUTPUT, Trial, type Pipeline, type Specimen } from './trial';

// These describe fast-check by shape, so that the declarations compile where it is not installed.
interface Arbitrary<T> {
  generate(random: never, bias: never): { readonly value: T };
}
type FastCheckModule = Readonly<Record<'check' | 'property' | 'stringify', unknown>>;

/** A subject or a state, ours or stock. */
type Input = Observable<unknown> & { next(value: never): void };

/**
 * What `checkPipeline` checks.
 *
 * @example
 * const check: PipelineCheck<{ n: State<number> }, number> = {
 *   build: () => {
 *     const n = state(0);
 *     return { inputs: { n }, output: derived(() => n.value ** 2) };
 *   },
 *   values: { n: fc.integer() },
 *   invariant: (square) => square >= 0,
 * };
 */
export interface PipelineCheck<Inputs extends Record<string, Input>, Output> {
  /**
   * Makes a fresh pipeline, in a scope that ends with the run. Bystanders subscribe to its inputs,
   * its output, and the streams and signals in `shared`.
   */
  build: () => {
    inputs: Inputs;
    output: Observable<Output>;
    shared?: Record<string, Observable<unknown>>;
  };
  /** For each input, a fast-check arbitrary of the values to write to it. */
  values: NoInfer<{ [K in keyof Inputs]: Arbitrary<Parameters<Inputs[K]['next']>[0]> }>;
  /** Gets each value of the output. It fails by returning `false` or by throwing. */
  invariant: (value: Output, inputs: Inputs) => boolean | void;
  /** Repeats the check that printed this seed. */
  seed?: number;
  /** How many sequences to try. fast-check's setting by default, which is 100. */
  runs?: number;
  /** The most actions in a sequence: up to four writes each, or one bystander. Default 20. */
  maxActions?: number;
}

/**
 * Runs random sequences of writes, batches and bystanders through a synchronous pipeline. If its
 * output breaks the invariant, or anything in it throws, this throws an error that lists the
 * shortest sequence found, and the seed.
 *
 * - Inputs are subjects or states, ours or stock.
 * - Some bystanders subscribe before the output is subscribed, which exposes code that depends on
 *   the order of subscription. What a bystander gets from the output must keep the invariant too.
 * - A run also fails if a subscribed node sends an error, or if an effect, a flow or an `observe`
 *   callback throws. That error is the `cause` of the one you get.
 * - The failing sequence is shrunk until no single step can be left out. The seed is random by
 *   default.
 *
 * @param fastCheck The module `fast-check`.
 * @example
 * checkPipeline(fc, {
 *   build: () => {
 *     const n = new Subject<number>();
 *     return { inputs: { n }, output: combineLatest([n, n.pipe(map((x) => -x))]) };
 *   },
 *   values: { n: fc.integer() },
 *   invariant: ([x, minusX]) => x + minusX === 0,
 * });
 */
export function checkPipeline<Inputs extends Record<string, Input>, Output>(
  fastCheck: FastCheckModule,
  check: PipelineCheck<Inputs, Output>,
): void {
  const fc = fastCheck as typeof FastCheck;
  expectFunction(CALLER, fc?.check, 'the fast-check module first');
  expectOptions(CALLER, check, { seed: 'number', runs: 'number', maxActions: 'number' });
  const { build, invariant, seed, runs, maxActions = 20 } = check;
  expectFunction(CALLER, build, 'a function as build');
  expectFunction(CALLER, invariant, 'a function as invariant');
  expectCount('runs', runs ?? 1);
  expectCount('maxActions', maxActions);
  const specimen = { build, invariant, show: fc.stringify } as Specimen;
  const values = check.values as unknown as Record<string, FastCheck.Arbitrary<unknown>>;
  let nodes: string[] = [];
  scope(() => (nodes = namesIn(specimen.build(), values))).unsubscribe();

  let checked = 0;
  let failed: Trial | undefined;
  const fails = (scenario: Scenario): boolean => {
    const trial = new Trial(specimen, scenario);
    checked += trial.checked;
    if (trial.failure !== null) failed = trial;
    return trial.failure !== null;
  };
  const result = fc.check(
    fc.property(scenarios(fc, values, nodes, maxActions), (scenario) => !fails(scenario)),
    // An option that is there, though undefined, would hide the one given to `fc.configureGlobal`.
    { ...(seed !== undefined && { seed }), ...(runs !== undefined && { numRuns: runs }) },
  );
  if (!result.failed) return expectSomeOutput(checked);
  if (failed === undefined)
    throw result.errorInstance ?? new Error(fc.defaultReportMessage(result));

  // fast-check shrinks in one pass, after which an earlier step may have become needless.
  for (let scenario = result.counterexample?.[0]; scenario !== undefined;) {
    scenario = [...shorter(scenario)].find(fails);
  }
  const steps = failed.steps.map((step, i) => `  ${i + 1}. ${step}\n`).join('');
  const { what, ...cause } = failed.failure!;
  throw new Error(`checkPipeline() failed with { seed: ${result.seed} }:\n${steps}${what}`, cause);
}

const CALLER = 'checkPipeline';

function expectCount(option: string, count: number): void {
  if (Number.isInteger(count) && count > 0) return;
  throw new RangeError(
    `${CALLER}() expects ${option} to be a whole number above 0, but got ${count}.`,
  );
}

function expectSomeOutput(checked: number): void {
  if (checked > 0) return;
  throw new Error(
    `${CALLER}() checked nothing: the output never emitted. It must emit during a write, with no timer or promise between.`,
  );
}

/** Checks what `build` returned against `values`, and returns the names of its nodes. */
function namesIn(pipeline: Pipeline, values: Record<string, unknown>): string[] {
  if (typeof pipeline?.inputs !== 'object' || Object.keys(pipeline.inputs ?? {}).length === 0) {
    reject(CALLER, 'build to return { inputs, output } with at least one input', pipeline?.inputs);
  }
  for (const name of Object.keys({ ...pipeline.inputs, ...values })) {
    const input = pipeline.inputs[name];
    if (typeof input?.next !== 'function')
      reject(CALLER, `inputs.${name} to be a subject or a state`, input);
    const arbitrary = values?.[name] as Arbitrary<unknown> | undefined;
    if (typeof arbitrary?.generate !== 'function')
      reject(CALLER, `values.${name} to be an arbitrary`, arbitrary);
  }
  const names = [...Object.keys(pipeline.inputs), ...Object.keys(pipeline.shared ?? {}), OUTPUT];
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice !== undefined)
    throw new TypeError(`${CALLER}() got two nodes named ${twice}. Rename one.`);
  for (const [name, node] of Object.entries(nodesOf(pipeline))) {
    if (!isObservable(node)) reject(CALLER, `${name} to be an Observable`, node);
  }
  return names;
}
