import {
  AsyncSubject,
  batch,
  BehaviorSubject,
  derived,
  effect,
  ReplaySubject,
  Signal,
  Subject,
} from 'rx-lockstep';
import { combineLatest, share } from 'rx-lockstep/operators';
import * as stock from 'rxjs';
import { record, thrownBy } from '../support/record';

const ours = { Subject, BehaviorSubject, ReplaySubject, AsyncSubject };

describe.each(Object.keys(ours))('%s', (name) => {
  const make = (Class = ours[name]) => new Class(...(name === 'BehaviorSubject' ? [0] : []));

  test('is an instance of the stock class and of both Subjects', () => {
    for (const Class of [ours[name], stock[name], Subject, stock.Subject, stock.Observable]) {
      expect(make()).toBeInstanceOf(Class);
    }
    expect(make() instanceof Signal).toBe(name === 'BehaviorSubject');
  });

  test.each(['complete', 'error', 'unsubscribe'])('acts as the stock one around %s()', (end) => {
    const story = (subject) => {
      const attempt = (work) => thrownBy(work)?.name ?? 'ok';
      const facts = () => [
        subject.observed,
        subject.observers?.length,
        subject.closed,
        subject.isStopped,
        subject.hasError,
      ];
      const early = record(subject.asObservable());
      subject.next(1);
      const before = facts();
      subject[end]('reason');
      const late = [() => subject.next(2), () => subject.complete(), () => subject.getValue()].map(
        attempt,
      );
      let replay;
      return [early, before, facts(), late, attempt(() => (replay = record(subject))), replay];
    };
    expect(story(make())).toEqual(story(make(stock[name])));
  });

  test('can be subclassed, with fields of any name, and stays glitch-free', () => {
    class Doubling extends ours[name] {
      hub = 'mine';
      node = 'mine';
      next(value) {
        super.next(value * 2);
      }
    }
    const subject = make(Doubling);
    const seen = record(combineLatest([subject, subject]));
    subject.next(1);
    subject.complete();
    expect(seen.slice(name === 'BehaviorSubject' ? 1 : 0)).toEqual([[2, 2], 'complete']);
    expect([subject instanceof Doubling, make() instanceof Doubling]).toEqual([true, false]);
  });

  test('serves as an observer, and as the connector of a share', () => {
    const subject = make();
    const seen = record(subject);
    stock.of(1).subscribe(subject);
    expect(seen.slice(-2)).toEqual([1, 'complete']);
    expect(record(stock.of(1).pipe(share({ connector: () => make() })))).toEqual(seen);
  });
});

test('a subclass that feeds itself from a stream, as a store does, is one fan-out', () => {
  class Store extends BehaviorSubject<number> {
    constructor(actions) {
      super(0);
      actions.subscribe((step) => this.next(this.value + step));
    }
  }
  const actions = new Subject<number>();
  const store = new Store(actions);
  const seen = record(combineLatest([store, derived(() => -store.value)], (a, b) => a + b));
  batch(() => (actions.next(1), actions.next(2)));
  expect([store.value, seen]).toEqual([3, [0, 0, 0]]);
});

describe('BehaviorSubject as a signal', () => {
  test('tracks value and getValue(), and not peek()', () => {
    const n = new BehaviorSubject(0);
    const reads = [() => n.value, () => n.getValue(), () => n.peek()].map((read) => derived(read));
    reads.forEach((read) => read.subscribe());
    n.next(1);
    expect(reads.map((read) => read.value)).toEqual([1, 1, 0]);
  });

  test('announces a mutation when it is given the same object again', () => {
    const list = new BehaviorSubject([]);
    const sizes = [];
    effect(() => sizes.push(list.value.length));
    list.value.push('item');
    list.next(list.value);
    expect(sizes).toEqual([0, 1]);
  });

  test('hands its error to what is derived from it', () => {
    const n = new BehaviorSubject(0);
    const seen = record(derived(() => n.value));
    n.error('broken');
    expect(seen).toEqual([0, { error: 'broken' }]);
  });
});

test('a ReplaySubject keeps to its size and its window over many writes', () => {
  let now = 0;
  const subjects = [ReplaySubject, stock.ReplaySubject].map(
    (Class) => new Class(40, 50, { now: () => now }),
  );
  for (let i = 0; i < 300; i++) {
    now += i < 150 ? 1 : 3;
    for (const subject of subjects) subject.next(i);
    expect(record(subjects[0])).toEqual(record(subjects[1]));
  }
});
