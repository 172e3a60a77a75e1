// The docs test is only worth its green if these parts can see a fault.
import { anchorsOf, promisedLogs, relativeLinksOf, samplesOf } from './markdown';
import { logsOf, typeCheck } from './samples';

const sample = (code) => ({ line: 1, language: 'ts' as const, code });

test('samples are found at any indent, with their excerpt marks; other languages are not', () => {
  const page = [
    ...['```sh', 'npm ci', '```'],
    ...['<!-- from: a.ts -->', '', '```ts', 'one;', '```'],
    ...['- item', '  ```js', '  two;', '  ```'],
  ].join('\n');
  expect(samplesOf(page)).toEqual([
    { line: 4, language: 'ts', code: 'one;\n', from: 'a.ts' },
    { line: 10, language: 'js', code: 'two;\n' },
  ]);
});

test('links, anchors and promised logs are read from the text', () => {
  const page = '# `a(b)` c\n[x](a.md#b) [y](https://example.com) `f[0](1)`\n## Same\n## Same';
  expect(relativeLinksOf(page)).toEqual(['a.md#b']);
  expect(anchorsOf(page)).toEqual(['ab-c', 'same', 'same-1']);
  expect(promisedLogs('f(); // logs: 1\n// other\n// logs: a b')).toEqual(['1', 'a b']);
});

test('samples are checked strictly, and apart from each other', () => {
  const right = sample("import { state } from 'rx-lockstep';\nconst n: number = state(1).value;");
  const wrong = sample('const n: number = null;');
  const errorsOf = typeCheck([right, wrong]);
  expect(errorsOf(right)).toEqual([]);
  expect(errorsOf(wrong)).toEqual(["line 2: Type 'null' is not assignable to type 'number'."]);
});

test('an async sample is awaited, and each log is one line', () => {
  const code = 'await new Promise((r) => setTimeout(r)); console.log("n", [1,2,3,4,5,6,7,8]);';
  expect(logsOf(sample(code))).toEqual(['n [ 1, 2, 3, 4, 5, 6, 7, 8 ]']);
});

test('a sample that throws late fails', () => {
  expect(() => logsOf(sample('setTimeout(() => { throw new Error("late"); });'))).toThrow('late');
});
