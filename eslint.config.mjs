import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const forbidImports = (regex, message) => ({
  'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
});

/** The folders of the engine, each with the others that it may import. */
const ENGINE = {
  core: [],
  signals: ['core'],
  streams: ['core'],
  bridge: ['core', 'signals', 'streams'],
};

/** How many `../` lead out of the folder depends on a file's depth, so each depth has its rule. */
const engineRules = (folder, allowed) =>
  [0, 1, 2].map((depth) => {
    const inside = [folder, ...allowed];
    return {
      files: [`src/engine/${folder}/${'*/'.repeat(depth)}**/*.ts`],
      rules: forbidImports(
        `^rx-lockstep(/|$)|^(\\./)?(\\.\\./){${depth}}\\.\\.($|/(?!(${inside.join('|')})/))`,
        `Of this package, engine/${folder} imports only from the engine's ${inside.join(', ')}.`,
      ),
    };
  });

const hostGlobals = [
  ...Object.getOwnPropertyNames(globalThis),
  ...['require', 'module', '__dirname', 'window', 'document', 'requestAnimationFrame'],
];

export default defineConfig(
  globalIgnores(['**/dist/', '**/coverage/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreUsingDeclarations: true },
      ],
      // Reading `.value` is how a dependency is declared, so a bare read is a real statement.
      '@typescript-eslint/no-unused-expressions': 'off',
      // The engine keeps the running node in a module variable.
      '@typescript-eslint/no-this-alias': 'off',
    },
  },
  {
    files: ['**/*.{js,mjs,cjs}'],
    languageOptions: { globals: Object.fromEntries(hostGlobals.map((name) => [name, 'readonly'])) },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**/*.ts', 'operators/**/*.ts', 'cli/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: forbidImports('^(\\.\\./)+operators(/|$)', 'Imports run from operators/ to src/.'),
  },
  {
    files: ['src/engine/**/*.ts'],
    rules: forbidImports('^(\\.\\.|rx-lockstep)(/|$)', 'List this folder of the engine in ENGINE.'),
  },
  Object.entries(ENGINE).flatMap(([folder, allowed]) => engineRules(folder, allowed)),
  {
    files: ['test/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
);
