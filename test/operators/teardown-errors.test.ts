// A teardown that throws gets to whom it gets on RxJS, and ends no more than it does there.
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { reportedBy } from '../support/record';

const pipe = (name: string) => (rx, a, b) => a.pipe(rx[name](b));
const select = (name: string) => (rx, a, b) => a.pipe(rx[name](() => b));
const create = (name: string) => (rx, a, b) => rx[name]([a, b]);
const each = (make, names: string) => names.split(' ').map((name) => [name, make(name)]);

const joins = [
  ...each(create, 'combineLatest zip race forkJoin'),
  ...each(pipe, 'mergeWith concatWith withLatestFrom takeUntil skipUntil sample buffer'),
  ...each(select, 'switchMap mergeMap concatMap exhaustMap delayWhen audit debounce throttle'),
  ...each(select, 'bufferWhen repeatWhen retryWhen'),
  ['mergeScan', (rx, a, b) => a.pipe(rx.mergeScan(() => b, 0))],
  ['window', (rx, a, b) => a.pipe(rx.window(b), rx.mergeAll())],
  ['groupBy', (rx, a, b) => a.pipe(rx.groupBy(Boolean, { duration: () => b }), rx.mergeAll())],
  ['share', (rx, a, b) => rx.merge(a.pipe(rx.share()), b.pipe(rx.shareReplay(1)))],
  ['tap', (rx, a, b) => rx.merge(a.pipe(rx.tap(rx.noop)), b.pipe(rx.map(String)))],
];

const SCRIPTS = ['a b b| a b a|', 'a b a| b a b|', 'a b b# a b', 'a b a# b a', 'a b a b a b'];

/** A step `a` gives a value to input a, `a|` completes it and `a#` fails it. */
function play(rx, join, script: string, faulty: string, takes: boolean) {
  const log = [];
  const attempt = (what: string, act: () => void) => {
    try {
      act();
    } catch (error) {
      log.push(`${what} throws ${error.name}`);
    }
  };
  const fail = () => {
    throw new Error('teardown');
  };
  const subjects = { a: new rx.Subject(), b: new rx.Subject() };
  const spoil = (name: string, stream) =>
    name === faulty ? stream.pipe(rx.finalize(fail), takes ? rx.take(2) : rx.identity) : stream;
  const joined = spoil('output', join(rx, spoil('a', subjects.a), spoil('b', subjects.b)));
  const subscription = joined.subscribe({
    next: (value) => log.push(value),
    error: (error) => log.push(`error ${error.name}`),
    complete: () => log.push('complete'),
  });
  for (const [at, step] of script.split(' ').entries()) {
    const subject = subjects[step[0]];
    const acts = { '|': () => subject.complete(), '#': () => subject.error(new RangeError()) };
    attempt(step, acts[step[1]] ?? (() => subject.next(step + at)));
  }
  attempt('unsubscribe', () => subscription.unsubscribe());
  return log;
}

describe.each(joins)('%s', (_, join) => {
  test.each(['a', 'b', 'output'])('with a teardown of %s that throws', (faulty) => {
    const logsOf = (rx) =>
      SCRIPTS.flatMap((script) =>
        [false, true].map(
          (takes) => `${script}, ${takes}: ${play(rx, join, script, faulty, takes)}`,
        ),
      );
    // What comes back to a share is reported.
    reportedBy(() => expect(logsOf(lockstep)).toEqual(logsOf(stock)));
  });
});
