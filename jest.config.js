const { entries } = require('./scripts/entries.js');

/** @type {import('jest').Config} */
module.exports = {
  testEnvironment: 'node',
  roots: ['src', 'operators', 'test'].map((folder) => `<rootDir>/${folder}`),
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  // `isolatedModules` in tsconfig.json makes this transpile-only; `npm run test:types` checks types.
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false }] },
  // The conformance suite is published as TypeScript.
  transformIgnorePatterns: ['/node_modules/(?!reactive-framework-test-suite/)'],
  moduleNameMapper: Object.fromEntries(
    entries.map(({ specifier, source }) => [`^${specifier}$`, `<rootDir>/${source}`]),
  ),
  resolver: '<rootDir>/test/support/resolver.js',
};
