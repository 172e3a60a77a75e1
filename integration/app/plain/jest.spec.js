const { readFileSync } = require('node:fs');
const { transpile } = require('typescript');

/* global test, expect */
test('the scenario comes out as the caller says', () => {
  // As ts-jest would, so that each import goes through Jest's `require`.
  const source = readFileSync(`${__dirname}/scenario.mjs`, 'utf8');
  const scenario = {};
  const code = transpile(source, { module: 'commonjs', target: 'es2022' });
  new Function('require', 'exports', code)(require, scenario);
  expect(scenario.report).toEqual(JSON.parse(process.env.EXPECTED));
});
