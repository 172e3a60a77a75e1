import { state } from 'rx-lockstep';
import { assertNoLeaks, recordTurns } from 'rx-lockstep/testing';

jest.mock('fast-check', () => {
  throw new Error('fast-check is not installed');
});

test('the recorder and the assertion work without fast-check', () => {
  expect(() => jest.requireMock('fast-check')).toThrow('not installed');
  const turns = assertNoLeaks(() => {
    using record = recordTurns(state(1));
    return record.turns;
  });
  expect(turns).toEqual([[1]]);
});
