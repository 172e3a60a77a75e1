import { join } from 'node:path';
import { root, run } from '../support/run';

const LINT = `
  const eslint = new (require('eslint').ESLint)({ overrideConfigFile: process.argv[1] });
  eslint
    .lintText(require('node:fs').readFileSync(0, 'utf8'), { filePath: process.argv[2] })
    .then(([{ messages }]) => console.log(JSON.stringify(messages)));`;

const SOURCE = `import { Subject } from 'rxjs';
import { share } from 'rxjs/operators';
import { BehaviorSubject } from 'rxjs/internal/BehaviorSubject';
export * from 'rxjs';
import { merge } from 'rx-lockstep/rxjs';
import { tap } from 'rx-lockstep/rxjs/operators';
import { ajax } from 'rxjs/ajax';
import { TestScheduler } from 'rxjs/testing';`;

/** Each complaint about SOURCE as the file `path`: its line, and the entry that it recommends. */
function complaints(path: string) {
  const config = join(root, 'examples/eslint/drop-in.config.mjs');
  const messages = JSON.parse(run(process.execPath, ['-e', LINT, config, path], { input: SOURCE }));
  return messages.map(({ line, message }) => [line, /Import from '(.*)'/.exec(message)?.[1]]);
}

test('the rule finds each stock import that the drop-in covers, in a folder that has moved', () => {
  expect(complaints('src/cart/total.ts')).toEqual([
    [1, 'rx-lockstep/rxjs'],
    [2, 'rx-lockstep/rxjs/operators'],
    [3, 'rx-lockstep/rxjs'],
    [4, 'rx-lockstep/rxjs'],
  ]);
});

test('it leaves the other folders alone', () => {
  expect(complaints('src/search/query.js')).toEqual([]);
});
