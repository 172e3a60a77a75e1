import { expect, test } from 'vitest';
import { report } from './scenario.mjs';

test('the scenario comes out as the caller says', () => {
  expect(report).toEqual(JSON.parse(process.env.EXPECTED));
});
