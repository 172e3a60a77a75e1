// Runs the marble diagrams of docs/guarantee.md, as they are written there.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { root } from '../support/run';
import { diagramsOf, type Diagram } from './markdown';

const diagrams = diagramsOf(readFileSync(join(root, 'docs/guarantee.md'), 'utf8'));

const asArrays = (windows: string) => `pipe(${windows}, mergeMap(toArray()))`;

/** Operators that the page names beside a row, and that must draw the same row. */
const ALIKE: Record<string, string[]> = {
  'buffer(other)': [
    'bufferWhen(() => other)',
    asArrays('window(other)'),
    asArrays('windowWhen(() => other)'),
  ],
  'bufferToggle(other, () => other)': [asArrays('windowToggle(other, () => other)')],
  'switchMap(inner)': ['pipe(map(inner), switchAll())', "switchScan((_, x) => inner(x), '')"],
  'mergeMap(inner)': ["mergeScan((_, x) => inner(x), '')"],
  'throttle(() => other)': ['distinct(() => 0, other)'],
  'mergeWith(other)': ['(source) => merge(source, other)'],
  'raceWith(other)': ['(source) => race(source, other)'],
};

/** Who subscribes before the join does, which on RxJS decides the tie. */
const BYSTANDERS = [[], ['source', 'other'], ['other', 'source']];

/** Writes once for each column, and draws what `source` gives through `operator`. */
function draw(rx, diagram: Diagram, operator: string, bystanders: string[]): string {
  const columns = new rx.Subject();
  const input = (marbles: string) =>
    columns.pipe(
      rx.map((column) => marbles[column]),
      rx.filter((value) => value !== '-'),
      rx.share(),
    );
  const inputs = { source: input(diagram.source), other: input(diagram.other) };
  const inner = (x) =>
    inputs.other.pipe(
      rx.map((y) => x + y),
      rx.startWith(x),
    );
  for (const name of bystanders) inputs[name].subscribe();

  const names = { ...rx, other: inputs.other, inner };
  const seen: string[] = [];
  inputs.source.pipe(new Function('names', `with (names) return ${operator}`)(names)).subscribe({
    next: (value) => seen.push(Array.isArray(value) ? `[${value.join('')}]` : value),
    complete: () => seen.push('|'),
  });

  let drawn = '';
  for (let column = 0; column < diagram.source.length; column++) {
    columns.next(column);
    if (seen.length > 0) drawn = drawn.padEnd(column, '-') + seen.splice(0).join();
  }
  return drawn.endsWith('|') ? drawn : drawn.padEnd(diagram.source.length, '-');
}

test('the page has a diagram for each of its seven rules, and each row that is named here', () => {
  expect(diagrams).toHaveLength(7);
  expect(diagrams.flatMap(Object.keys)).toEqual(expect.arrayContaining(Object.keys(ALIKE)));
});

for (const diagram of diagrams) {
  const rows = Object.entries(diagram).filter(([label]) => !['source', 'other'].includes(label));
  describe.each(rows)('%s', (label, marbles) => {
    test.each([label, ...(ALIKE[label] ?? [])])('is what %s gives, whoever listens', (operator) => {
      for (const bystanders of BYSTANDERS) {
        expect(draw(lockstep, diagram, operator, bystanders)).toBe(marbles);
      }
    });

    test('shows a tie, which a bystander decides on RxJS', () => {
      const drawn = BYSTANDERS.map((bystanders) => draw(stock, diagram, label, bystanders));
      expect(new Set(drawn).size).toBeGreaterThan(1);
    });
  });
}
