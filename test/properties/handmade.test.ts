// Stock RxJS is the oracle for programs that write by hand. Its own run shows where it has a
// glitch, a tie or a reversal; everywhere else the drop-in must do exactly the same.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { judge } from './handmade/judge';
import { listingOf, programOf } from './handmade/listing';
import { consult } from './handmade/oracle';
import { programs } from './handmade/program';
import { run, type Log } from './handmade/run';
import { settings } from './settings';

const holdsFor = (library) =>
  fc.property(programs, (program) => {
    const { fault } = judge(library, program);
    if (fault) throw new Error(fault);
  });

test('programs that write by hand differ from RxJS only by a glitch, a tie or a reversal', () => {
  fc.assert(holdsFor(lockstep), settings(500));
});

const rare = readFileSync(`${__dirname}/handmade/rare.txt`, 'utf8').split('\n\n');

test.each([...rare.entries()])('so does rare program %i, which few seeds draw', (_, listing) => {
  expect(judge(lockstep, programOf(listing)).fault).toBeUndefined();
});

describe('the property itself', () => {
  const fixed = (numRuns: number) => ({ numRuns, seed: 1 });

  test('judges most steps exactly, and needs each of its excuses', () => {
    const verdicts = fc.sample(programs, fixed(1000)).map((program) => judge(lockstep, program));
    const steps = verdicts.flatMap(({ exact }) => exact);
    expect(steps.filter(Boolean).length / steps.length).toBeGreaterThan(0.7);
    expect(verdicts.filter(({ exact }) => exact.length === 0).length).toBeLessThan(20);
    expect(new Set(verdicts.flatMap(({ excuses }) => excuses))).toEqual(
      new Set(['glitch', 'tie', 'reversal']),
    );
  });

  test('reads a listing back as the program that it shows', () => {
    for (const listing of fc.sample(programs, fixed(100)).map(listingOf)) {
      expect(listingOf(programOf(listing))).toBe(listing);
    }
  });

  test('watches RxJS without changing what it does', () => {
    const text = (log: Log) => log.flat().map((e) => `${e.node.name} ${e.what} ${e.value}`);
    for (const program of fc.sample(programs, fixed(100))) {
      expect(text(consult(program).log)).toEqual(text(run(stock, program)));
    }
  });

  /** The drop-in, but a write made by hand waits until the running one has been delivered. */
  function queueing() {
    const queue: (() => void)[] = [];
    class Subject extends lockstep.Subject<string> {
      next(value: string) {
        if (queue.push(() => super.next(value)) > 1) return;
        for (; queue.length > 0; queue.shift()) queue[0]();
      }
    }
    return { ...lockstep, Subject };
  }

  test.each([
    ['keeps the reversals of RxJS', stock],
    ['queues writes made by hand', queueing()],
    [
      'subscribes to the inputs of merge backwards',
      { ...lockstep, merge: (a, b) => lockstep.merge(b, a) },
    ],
  ])('fails on a library that %s', (_, library) => {
    const failing = fc
      .sample(programs, fixed(100))
      .filter((program) => judge(library, program).fault);
    expect(failing.length).toBeGreaterThan(2);
  });
});
