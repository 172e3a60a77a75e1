import { reactor } from 'rx-lockstep';

const DAY = 864e5;

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

function sleeper(ms: number) {
  const woke = jest.fn();
  const flow = reactor(function* (self) {
    yield* self.sleep(ms);
    woke();
  });
  return { woke, flow };
}

test.each([2 ** 31 - 1, 2 ** 31, 30 * DAY, 365 * DAY])('sleep(%i) waits that long', (ms) => {
  const { woke } = sleeper(ms);
  jest.advanceTimersByTime(ms - 1);
  expect(woke).not.toHaveBeenCalled();
  jest.advanceTimersByTime(2);
  expect([woke.mock.calls.length, jest.getTimerCount()]).toEqual([1, 0]);
});

test.each([Infinity, Number.MAX_VALUE, 1000 * DAY])('sleep(%d) waits until the flow ends', (ms) => {
  const { woke, flow } = sleeper(ms);
  jest.advanceTimersByTime(100 * DAY);
  expect(flow.closed).toBe(false);
  flow.unsubscribe();
  expect([woke.mock.calls.length, jest.getTimerCount()]).toEqual([0, 0]);
});
