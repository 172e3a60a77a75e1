// The lines that a recording names, among separate files and in a bundle with the library.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { BehaviorSubject, state } from 'rx-lockstep';
import { toHtml } from 'rx-lockstep/inspect';
import { hold, share } from 'rx-lockstep/operators';
import * as stock from 'rxjs';
import { SignalNode } from '../../src/signals/signal-node';
import { root, run } from '../support/run';
import { record } from './support';

const nodesOn = (html: string): { kind: string; name: string }[] =>
  JSON.parse(/type="application\/json">(.*)<\/script>/.exec(html)[1]).nodes;
const labelsOn = (html: string) => nodesOn(html).map(({ kind, name }) => `${kind} ${name}`);
const lineHere = () => /sites\.test\.ts:\d+/.exec(new Error().stack.split('\n')[2])[0];

describe('the page names a node', () => {
  test('by the line that made it', () => {
    const recording = record();
    const [count, counted] = [state(0), lineHere()];
    const [held, kept] = [count.pipe(hold(0)), lineHere()];
    const [ours, made] = [new BehaviorSubject(0), lineHere()];
    const [theirs, foreign] = [new stock.Subject<number>(), lineHere()];
    const [, replayed] = [held.subscribe(), lineHere()];
    theirs.subscribe((v) => ours.next(v));
    count.value = 1;
    theirs.next(1);
    recording.unsubscribe();
    expect(labelsOn(toHtml(recording))).toEqual(
      expect.arrayContaining([
        `state ${counted}`,
        `held ${kept}`,
        `subscriber ${replayed}`,
        `subject ${made}`,
        `stock subject ${foreign}`,
      ]),
    );
  });

  test('by its writer or its neighbour, if it is older than the recording', () => {
    const count = state(0);
    count.pipe(share()).subscribe();
    const recording = record();
    const [, line] = [count.next(1), lineHere()];
    expect(labelsOn(toHtml(recording))).toEqual([
      `state set at ${line}`,
      `share after set at ${line}`,
      'subscriber after share',
    ]);
  });
});

test('constructors are as before once the last recording has ended', () => {
  const shape = () => [
    Object.getPrototypeOf(SignalNode),
    Object.getOwnPropertyNames(stock.Subject.prototype),
  ];
  const [before, fields] = [shape(), Object.entries(new stock.Subject())];
  const [first, second] = [record(), record()];
  first.unsubscribe();
  expect(Object.entries(new stock.Subject())).toEqual(fields);
  expect(shape()[0]).not.toBe(before[0]);
  second.unsubscribe();
  expect(shape()[0]).toBe(before[0]);
  expect(shape()[1]).toEqual(before[1]);
});

describe('in a bundle', () => {
  const JOINS = [
    'combineLatest([a, b])',
    'merge(a, b)',
    'race(a, b)',
    ...[
      ...['combineLatestWith', 'mergeWith', 'raceWith', 'sample', 'buffer', 'window'].map(
        (name) => `${name}(b)`,
      ),
      ...['switchMap', 'mergeMap', 'exhaustMap', 'audit', 'debounce', 'throttle', 'delayWhen'].map(
        (name) => `${name}(() => late)`,
      ),
      ...['bufferWhen', 'windowWhen'].map((name) => `${name}(() => late)`),
      'switchScan(() => late, 0)',
      'mergeScan(() => late, 0)',
      'groupBy(() => 0, { duration: () => late })',
    ].map((operator) => `a.pipe(${operator})`),
  ];
  const PROGRAM = `
    import { state } from 'rx-lockstep';
    import { toHtml, trace } from 'rx-lockstep/inspect';
    import {
      audit, BehaviorSubject, buffer, bufferWhen, combineLatest, combineLatestWith, debounce,
      delayWhen, exhaustMap, groupBy, map, merge, mergeMap, mergeScan, mergeWith, race, raceWith,
      ReplaySubject, sample, share, Subject, switchMap, switchScan, throttle, window, windowWhen,
    } from 'rx-lockstep/rxjs';
    const recording = trace({ onWarning() {} });
    const n = new Subject();
    const late = n.pipe(map((v) => -v), share());
    late.subscribe();
    const [a, b] = [n, late];
    ${JOINS.map((join) => `${join}.subscribe();`).join('\n')}
    [1, 2].forEach((v) => n.next(v));
    ${['Subject()', 'BehaviorSubject(0)', 'ReplaySubject(1)']
      .map(
        (subject, i) => `
          const clamped${i} = new ${subject};
          clamped${i}.subscribe((v) => v > 10 && clamped${i}.next(10));
          clamped${i}.subscribe();
          clamped${i}.next(99);`,
      )
      .join('')}
    const count = state(0);
    count.pipe(map(String)).subscribe();
    count.next(1);
    console.log(JSON.stringify([recording.differences, toHtml(recording)]));`;

  const folder = mkdtempSync(join(tmpdir(), 'rx-lockstep-sites-'));
  let lineAt: (site: string) => string | undefined;
  let differences: { kind: string; what: string; site: string }[];
  let html: string;

  beforeAll(() => {
    const outfile = join(folder, 'app.js');
    const stdin = { contents: PROGRAM, resolveDir: root };
    buildSync({
      stdin,
      outfile,
      bundle: true,
      target: 'es2022',
      tsconfig: join(root, 'tsconfig.json'),
    });
    const lines = readFileSync(outfile, 'utf8').split('\n');
    lineAt = (site) => lines[Number(/app\.js:(\d+)/.exec(site)?.[1]) - 1]?.trim();
    [differences, html] = JSON.parse(run(process.execPath, [outfile], { cwd: folder }));
  }, 60_000);
  afterAll(() => rmSync(folder, { recursive: true }));

  const linesOf = (wanted: (kind: string) => boolean) =>
    differences.filter(({ kind }) => wanted(kind)).map(({ site }) => lineAt(site));
  /** The bundler numbers the names that occur twice. */
  const plain = (line = '') => line.replace(/(?<=[a-z])\d\b|unchecked/g, '').toLowerCase();

  test('a reversal has the line of its write', () => {
    expect(linesOf((kind) => kind === 'reversal')).toEqual(
      [0, 1, 2].map((i) => expect.stringContaining(`clamped${i}.next(10)`)),
    );
  });

  test('a glitch or a tie has the line that made its join', () => {
    const lines = linesOf((kind) => kind !== 'reversal').map(plain);
    expect(lines.sort()).toEqual(JOINS.map((join) => plain(`${join}.subscribe();`)).sort());
  });

  test('a node is named by the line that made it', () => {
    const lines = nodesOn(html).map(({ kind, name }) => `${kind}: ${plain(lineAt(name))}`);
    expect(lines).toEqual(
      expect.arrayContaining([
        'state: var count = state(0);',
        'subscriber: count.pipe(map(string)).subscribe();',
        'subject: var clamped = new subject();',
        'subject: var clamped = new behaviorsubject(0);',
        'subject: var clamped = new replaysubject(1);',
      ]),
    );
  });
});
