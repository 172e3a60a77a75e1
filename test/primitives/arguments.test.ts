import * as core from 'rx-lockstep';
import * as operators from 'rx-lockstep/operators';
import { NEVER } from 'rxjs';

const all: any = { ...core, ...operators };
const fn = () => {};

test.each<[string, unknown[], string]>([
  ...[
    'derived',
    'effect',
    'batch',
    'untracked',
    'cold',
    'scope',
    'select',
    'fold',
    'connect',
    'switchMap',
    'switchScan',
    'combineLatestAll',
  ].map((name) => [name, [42], 'a function']),
  ...[
    'hot',
    'observe',
    'connectable',
    'takeUntil',
    'skipUntil',
    'sample',
    'buffer',
    'window',
    'withLatestFrom',
    'combineLatestWith',
    'mergeWith',
    'raceWith',
  ].map((name) => [name, [undefined], 'an Observable']),
  ...['combineLatest', 'merge', 'race'].map((name) => [name, [NEVER, null], 'an Observable']),
  ['combineLatest', [[NEVER, 42]], 'an Observable'],
  ['combineLatest', [{ a: NEVER, b: undefined }], 'an Observable'],
  ['state', [0, fn], 'an options object'],
  ['state', [0, { equals: true }], 'equals to be a function'],
  ['derived', [fn, { name: 1 }], 'name to be a string'],
  ['effect', [fn, null], 'an options object'],
  ['hot', [NEVER, { replay: true }], 'replay to be a number'],
  ['hot', [NEVER, { replay: -1 }], 'replay to be a whole number'],
  ['scope', [fn, { signal: {} }], 'signal to be an AbortSignal'],
  ['scope', [fn, { onError: 1 }], 'onError to be a function'],
  ['observe', [NEVER], 'a function or an observer'],
  ['select', [fn, 'deep'], 'a function as equals'],
  ['share', [{ connector: 1 }], 'connector to be a function'],
  ['shareReplay', ['1'], 'a number as bufferSize'],
] as any)('%s with wrong arguments %j says that it expects %s', (name, args, expected) => {
  expect(() => all[name](...args)).toThrow(`${name}() expects ${expected}`);
});

test('methods and constructors name themselves too', () => {
  expect(() => all.state(0).update(1)).toThrow('update() expects a function, but got number.');
  expect(() => all.scope(fn).run()).toThrow('run() expects a function, but got undefined.');
  expect(() => new all.ReplaySubject('1')).toThrow('new ReplaySubject() expects a number');
});

test('batch refuses an async function before it runs any of it', () => {
  const n = core.state(0);
  expect(() => core.batch(async () => n.next(1))).toThrow(/batch\(\) cannot span an await/);
  expect(n.value).toBe(0);
});

test.each(['select', 'changes', 'bounds'])('%s on a plain stream points to hold', (name) => {
  expect(() => NEVER.pipe(all[name](fn))).toThrow(
    new RegExp(`${name}\\(\\) expects a signal.*hold`),
  );
});
