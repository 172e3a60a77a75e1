import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { state, Subject } from 'rx-lockstep';
import { combineLatest, map, type ObservedValueOf } from 'rx-lockstep/rxjs';
import { assertNoLeaks, checkPipeline } from 'rx-lockstep/testing';

const require = createRequire(import.meta.url);

test('the package, Angular and NgRx share one copy of rxjs', () => {
  for (const name of ['rx-lockstep', '@angular/core', '@ngrx/store']) {
    assert.equal(createRequire(require.resolve(name)).resolve('rxjs'), require.resolve('rxjs'));
  }
});

test('a leak is placed in the file that made it, not in the built package', () => {
  assert.throws(
    () => assertNoLeaks(() => state(0).subscribe()),
    ({ message }: Error) => message.includes(`${fileURLToPath(import.meta.url)}:`),
  );
});

test("checkPipeline runs under Node's test runner, and infers its types", () => {
  const build = () => {
    const n = new Subject<number>();
    return { inputs: { n }, output: combineLatest([n, n.pipe(map(String))]) };
  };
  checkPipeline(fc, { build, values: { n: fc.nat() }, invariant: ([n, s]) => n.toFixed() === s });
  assert.throws(
    () =>
      checkPipeline(fc, {
        build,
        // @ts-expect-error The input takes numbers.
        values: { n: fc.string() },
        invariant: ([n]) => Number.isFinite(n),
      }),
    /n\.next\(""\)/,
  );
});

test('for await and ObservedValueOf infer the type of the values', async () => {
  const [word, count] = [state('a'), new Subject<number>()];
  const seen: [ObservedValueOf<typeof word>[], ObservedValueOf<typeof count>[]] = [[], []];
  setTimeout(() => [count.next(1), count.complete()]);
  for await (const n of count) seen[1].push(n);
  for await (const text of word) {
    seen[0].push(text);
    break;
  }
  assert.deepEqual(seen satisfies [string[], number[]], [['a'], [1]]);
});
