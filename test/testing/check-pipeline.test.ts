import fc from 'fast-check';
import { derived, effect, state, Subject } from 'rx-lockstep';
import * as ours from 'rx-lockstep/rxjs';
import { assertNoLeaks, checkPipeline } from 'rx-lockstep/testing';
import * as stock from 'rxjs';
import { thrownBy } from '../support/record';

const failureOf = (check): any => thrownBy(() => checkPipeline(fc, { seed: 1, ...check }));
const linesOf = (check) => failureOf(check).message.split('\n').slice(1);
const seeds = Array.from({ length: 25 }, (_, seed) => seed);

const diamond = (rx, project = (n, double) => [n, double]) => ({
  build() {
    const n = new rx.BehaviorSubject(0);
    const double = n.pipe(
      rx.map((x: number) => x * 2),
      rx.shareReplay({ bufferSize: 1, refCount: true }),
    );
    return { inputs: { n }, shared: { double }, output: rx.combineLatest([n, double], project) };
  },
  values: { n: fc.nat() },
  invariant: ([n, double]) => double === n * 2,
});

/** Two inputs whose events come out in one stream, each with its name. */
const tagged = () => {
  const [a, b] = [new Subject(), new Subject()];
  const output = ours.merge(a.pipe(ours.map(() => 'a')), b.pipe(ours.map(() => 'b')));
  return { inputs: { a, b }, output };
};

test('it finds the glitch in stock RxJS, and prints the sequence and its seed', () => {
  expect(failureOf(diamond(stock)).message).toBe(
    [
      'checkPipeline() failed with { seed: 1 }:',
      '  1. subscribe to output',
      '  2. n.next(1)',
      'output emitted [1,0], which breaks the invariant.',
    ].join('\n'),
  );
});

test('the same pipeline passes on ours', () => {
  const invariant = jest.fn(diamond(ours).invariant);
  checkPipeline(fc, { ...diamond(ours), invariant, seed: 1 });
  expect(invariant.mock.calls.length).toBeGreaterThan(500);
});

test('it catches what a projector throws, though no bad value comes out', () => {
  const glitch = new RangeError('out of step');
  const project = (n, double) => {
    if (double !== n * 2) throw glitch;
    return [n, double];
  };
  const error = failureOf(diamond(stock, project));
  expect(error.message).toMatch(/n\.next\(1\)\noutput failed with RangeError: out of step$/);
  expect(error.cause).toBe(glitch);
  expect(failureOf(diamond(ours, project))).toBeUndefined();
});

test("an assertion that throws in the invariant is the error's cause", () => {
  const error = failureOf({ ...diamond(stock), invariant: ([n, d]) => expect(d).toBe(n * 2) });
  expect(error.message).toContain('output emitted [1,0], and the invariant threw');
  expect(error.cause.matcherResult.pass).toBe(false);
});

test('it catches what an effect throws', () => {
  const build = () => {
    const n = state(0);
    effect(() => {
      if (n.value > 9) throw new Error('too big');
    });
    return { inputs: { n }, output: n };
  };
  expect(linesOf({ build, values: { n: fc.nat() }, invariant: () => true })).toEqual([
    '  1. subscribe to output',
    '  2. n.next(10)',
    'An effect, a flow or an observer threw Error: too big',
  ]);
});

test.each(seeds)('seed %i shrinks to the three writes that matter', (seed) => {
  const build = () => {
    const { inputs, output } = tagged();
    return { inputs, output: output.pipe(ours.scan((all, name) => all + name, '')) };
  };
  const values = { a: fc.nat(), b: fc.nat() };
  expect(linesOf({ build, values, invariant: (all) => !/a.*b.*a/.test(all), seed })).toEqual([
    '  1. subscribe to output',
    '  2. a.next(0)',
    '  3. b.next(0)',
    '  4. a.next(0)',
    'output emitted "aba", which breaks the invariant.',
  ]);
});

test('it finds a fault that only a batch shows', () => {
  const build = () => {
    const [a, b] = [state(0), state(0)];
    const output = derived(() => [a.value, b.value]).pipe(ours.pairwise());
    return { inputs: { a, b }, output };
  };
  const values = { a: fc.constant(1), b: fc.constant(1) };
  const oneChanged = ([before, after]) => before[0] === after[0] || before[1] === after[1];
  expect(linesOf({ build, values, invariant: oneChanged })).toEqual([
    '  1. subscribe to output',
    expect.stringMatching(/^ {2}2\. batch\(\(\) => \{ [ab]\.next\(1\); [ab]\.next\(1\); \}\)$/),
    'output emitted [[0,0],[1,1]], which breaks the invariant.',
  ]);
});

test('it finds a fault that only an earlier bystander shows', () => {
  const build = () => {
    const n = new stock.Subject();
    const late = n.pipe(stock.share());
    // Stock withLatestFrom subscribes to `n` first, which is right unless `late` has connected.
    return { inputs: { n }, shared: { late }, output: late.pipe(stock.withLatestFrom(n)) };
  };
  const lines = linesOf({ build, values: { n: fc.nat() }, invariant: ([a, b]) => a === b });
  expect(lines.slice(0, 2)).toEqual([
    '  1. a bystander subscribes to late',
    '  2. subscribe to output',
  ]);
});

test('the printed seed repeats the check', () => {
  const check = { ...diamond(stock), values: { n: fc.noShrink(fc.nat()) }, seed: undefined };
  const { message } = failureOf(check);
  const seed = Number(/seed: (-?\d+)/.exec(message)[1]);
  expect(failureOf({ ...check, seed }).message).toBe(message);
});

test('each run leaves nothing subscribed, whether it passes or fails', () => {
  const build = () => {
    const pipeline = diamond(ours).build();
    effect(() => pipeline.inputs.n.value);
    return pipeline;
  };
  assertNoLeaks(() => {
    expect(failureOf({ ...diamond(ours), build, runs: 10 })).toBeUndefined();
    expect(failureOf({ ...diamond(ours), build, invariant: ([n]) => n < 5 })).toBeDefined();
  });
});

test.each([
  [{ build: 1 }, 'expects a function as build, but got number'],
  [{ invariant: undefined }, 'expects a function as invariant'],
  [{ invariant: async () => true }, 'cannot await an invariant'],
  [{ runs: 0 }, 'expects runs to be a whole number above 0'],
  [{ values: {} }, 'expects values.n to be an arbitrary, but got undefined'],
  [{ values: { n: fc.nat(), m: fc.nat() } }, 'expects inputs.m to be a subject or a state'],
  [{ build: () => undefined }, 'expects build to return { inputs, output }'],
  [{ build: () => ({ inputs: { n: state(0) } }) }, 'expects output to be an Observable'],
  [{ build: () => ({ inputs: { n: state(0) }, output: stock.NEVER }) }, 'checked nothing'],
  [{ build: () => ({ ...diamond(ours).build(), shared: { n: state(0) } }) }, 'two nodes named n'],
])('misuse %# gets a message', (change, message) => {
  expect(failureOf({ ...diamond(ours), ...change }).message).toContain(message);
});

test('it asks for fast-check if that is left out', () => {
  expect(() => (checkPipeline as any)(diamond(ours))).toThrow(
    'expects the fast-check module first',
  );
});
