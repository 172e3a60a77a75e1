import { cold, hot } from 'rx-lockstep';
import { combineLatest, share } from 'rx-lockstep/operators';
import { defer, firstValueFrom, lastValueFrom, Subject, take, toArray } from 'rxjs';
import { record } from '../support/record';

describe('cold', () => {
  test('runs once for each subscriber; at the end it aborts and tears down', () => {
    const log = [];
    let runs = 0;
    const stream = cold((subscriber, signal) => {
      const run = ++runs;
      subscriber.next(run);
      return () => log.push(`end ${run}, aborted: ${signal.aborted}`);
    });
    const [first] = [1, 2].map(() => stream.subscribe((v) => log.push(v)));
    first.unsubscribe();
    expect(log).toEqual([1, 2, 'end 1, aborted: true']);
  });

  test('lets a synchronous producer see that its subscriber has had enough', () => {
    let produced = 0;
    const numbers = cold((subscriber, signal) => {
      while (!subscriber.closed && !signal.aborted && produced < 100) subscriber.next(produced++);
    });
    expect([record(numbers.pipe(take(2))), produced]).toEqual([[0, 1, 'complete'], 2]);
  });

  test('makes each emission a turn', () => {
    let producer;
    const stream = cold((subscriber) => void (producer = subscriber)).pipe(share());
    const seen = record(combineLatest([stream, stream]));
    producer.next(1);
    producer.next(2);
    expect(seen.map(String)).toEqual(['1,1', '2,2']);
  });

  test("turns a producer's throw or rejection into the stream's error", async () => {
    const fail = () => {
      throw 'broken';
    };
    expect(record(cold(fail))).toEqual([{ error: 'broken' }]);
    await expect(firstValueFrom(cold(async () => fail()))).rejects.toBe('broken');
  });

  test('runs the teardown that an async producer returns after the end', async () => {
    const teardown = jest.fn();
    cold(async () => teardown)
      .subscribe()
      .unsubscribe();
    await Promise.resolve();
    expect(teardown).toHaveBeenCalledTimes(1);
  });
});

describe('hot', () => {
  test('is one run, from its first subscriber to its last', () => {
    const source = new Subject();
    const start = jest.fn(() => source);
    const stream = hot(defer(start));
    expect(start).not.toHaveBeenCalled();
    const [first, second] = [stream.subscribe(), stream.subscribe()];
    first.unsubscribe();
    expect([start.mock.calls.length, source.observed]).toEqual([1, true]);
    second.unsubscribe();
    expect(source.observed).toBe(false);
  });

  test.each([0, 1, 2])('replays %i values of the present run', (replay) => {
    const source = new Subject();
    const stream = hot(source, { replay });
    const earlier = stream.subscribe();
    source.next('of an earlier run');
    earlier.unsubscribe();
    const first = record(stream);
    [1, 2, 3].forEach((v) => source.next(v));
    expect([first, record(stream)]).toEqual([[1, 2, 3], [1, 2, 3].slice(3 - replay)]);
  });

  test('takes any ObservableInput', async () => {
    async function* generate() {
      yield 1;
    }
    for (const input of [[1], new Set([1]), Promise.resolve(1), generate()]) {
      expect(await lastValueFrom(hot(input).pipe(toArray()))).toEqual([1]);
    }
  });
});
