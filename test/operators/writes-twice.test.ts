// integration/ has the same cures on Angular's Router and forms.
import { batchCalls, reread } from 'rx-lockstep/operators';
import { combineLatest, map, Subject } from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';

/** A library's object: it updates its state, and then announces each part. */
class Span {
  start = 0;
  end = 1;
  readonly starts: Subject<number>;
  readonly ends: Subject<number>;

  constructor(Kind: new () => Subject<number> = Subject) {
    [this.starts, this.ends] = [new Kind(), new Kind()];
  }

  moveTo(start: number) {
    [this.start, this.end] = [start, start + 1];
    this.starts.next(this.start);
    this.ends.next(this.end);
    return this.end;
  }
}

function valuesOf<T>(source: stock.Observable<T>): T[] {
  const values: T[] = [];
  source.subscribe((value) => values.push(value));
  return values;
}

describe.each([
  ['stock subjects', stock.Subject],
  ["the drop-in's subjects", Subject],
])('reread over %s', (_name, Kind) => {
  const setUp = () => {
    const span = new Span(Kind);
    return { span, whole: reread([span.starts, span.ends], () => [span.start, span.end]) };
  };

  test('gives the state at once, and then once for both writes', () => {
    const { span, whole } = setUp();
    const seen = valuesOf(whole.pipe(map(String)));
    span.moveTo(5);
    span.moveTo(5);
    expect(seen).toEqual(['0,1', '5,6']);
  });

  test('is a fan-out under the guarantee, and replays', () => {
    const { span, whole } = setUp();
    const [start, end] = [0, 1].map((i) => whole.pipe(map((parts) => parts[i])));
    const lengths = valuesOf(combineLatest([start, end], (a, b) => b - a));
    span.moveTo(5);
    expect(lengths).toEqual([1, 1]);
    expect(valuesOf(whole)).toEqual([[5, 6]]);
  });

  test.each([0, 20])('hears a subscriber that writes back on %i', (trigger) => {
    const { span, whole } = setUp();
    const seen: number[] = [];
    whole.subscribe(([start]) => {
      seen.push(start);
      if (start === trigger) span.moveTo(10);
    });
    span.moveTo(20);
    expect(seen).toEqual(trigger === 0 ? [0, 10, 20] : [0, 20, 10]);
  });

  test('lets go with its last subscriber, and reads afresh for the next', () => {
    const { span, whole } = setUp();
    whole.subscribe().unsubscribe();
    expect([span.starts.observed, span.ends.observed]).toEqual([false, false]);
    span.moveTo(5);
    expect(valuesOf(whole)).toEqual([[5, 6]]);
  });
});

describe('reread', () => {
  test.each([
    [NaN, NaN, true],
    [{ a: 1 }, { a: 1 }, true],
    [{ a: 1 }, { a: 1, b: 2 }, false],
    [{ a: undefined }, { b: undefined }, false],
    [[[]], [[]], false],
    [[], {}, false],
    [null, {}, false],
    [new Date(0), new Date(1), false],
  ])('takes %j and %j as alike: %s', (first, second, isAlike) => {
    const tick = new Subject<void>();
    const results = [first, second];
    const seen = valuesOf(reread([tick], () => results.shift()));
    tick.next();
    expect(seen).toEqual(isAlike ? [first] : [first, second]);
  });

  test('completes with its last announcement, and fails with one or with `read`', () => {
    const kinds = (source) => valuesOf<any>(source.pipe(stock.materialize())).map((n) => n.kind);
    expect(kinds(reread([stock.EMPTY, stock.of(1)], () => 0))).toEqual(['N', 'C']);
    expect(kinds(reread([stock.EMPTY, stock.NEVER], () => 0))).toEqual(['N']);
    expect(kinds(reread([stock.throwError(Error)], () => 0))).toEqual(['E']);
    expect(kinds(reread([], () => JSON.parse('')))).toEqual(['E']);
  });

  test('names a wrong argument', () => {
    expect(() => reread(stock.NEVER as any, () => 0)).toThrow(/^reread\(\) expects an array/);
    expect(() => reread([undefined], () => 0)).toThrow(/^reread\(\) expects an Observable/);
    expect(() => reread([], 1 as any)).toThrow(/^reread\(\) expects a function/);
  });
});

describe('batchCalls', () => {
  const lengthsOf = (span: Span) =>
    valuesOf(combineLatest([span.starts, span.ends], (a, b) => b - a));

  test('makes each call one turn, with its receiver and result, until it is ended', () => {
    const [span, other] = [new Span(), new Span()];
    const [lengths, others] = [lengthsOf(span), lengthsOf(other)];
    const joined = batchCalls(span, 'moveTo');
    expect([0, 5].map((start) => span.moveTo(start))).toEqual([1, 6]);
    [0, 5].forEach((start) => other.moveTo(start));
    expect({ lengths, others }).toEqual({ lengths: [1, 1], others: [1, -4, 1] });
    expect(Object.keys(span)).toEqual(Object.keys(other));

    joined.unsubscribe();
    span.moveTo(10);
    expect(lengths).toEqual([1, 1, -4, 1]);
    expect(Object.hasOwn(span, 'moveTo')).toBe(false);
  });

  test('on a prototype it serves every instance, and restores the method', () => {
    const before = Object.getOwnPropertyDescriptor(Span.prototype, 'moveTo');
    const joined = batchCalls(Span.prototype, 'moveTo');
    const span = new Span();
    const lengths = lengthsOf(span);
    [0, 5].forEach((start) => span.moveTo(start));
    joined.unsubscribe();
    expect(lengths).toEqual([1, 1]);
    expect(Object.getOwnPropertyDescriptor(Span.prototype, 'moveTo')).toEqual(before);
  });

  test('of two on one method, each holds until its own end', () => {
    const span = new Span();
    const lengths = lengthsOf(span);
    const [first, second] = [batchCalls(span, 'moveTo'), batchCalls(span, 'moveTo')];
    first.unsubscribe();
    [0, 5].forEach((start) => span.moveTo(start));
    second.unsubscribe();
    span.moveTo(10);
    expect(lengths).toEqual([1, 1, -4, 1]);
  });

  test('a method that throws has its writes delivered, and its error goes to the caller', () => {
    const events = new Subject<number>();
    const seen = valuesOf(events);
    const library = {
      fail() {
        events.next(1);
        throw new Error('no');
      },
    };
    batchCalls(library, 'fail');
    expect(() => library.fail()).toThrow('no');
    expect(seen).toEqual([1]);
  });

  test('names a wrong argument', () => {
    expect(() => batchCalls(null as any, 'a')).toThrow(
      'batchCalls() expects an object, but got null.',
    );
    expect(() => batchCalls(new Span(), 'end' as any)).toThrow('expects end to be a method');
    expect(() => batchCalls(Object.freeze(new Span()), 'moveTo')).toThrow('cannot replace moveTo');
  });
});
