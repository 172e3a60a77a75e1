import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../support/run';
import { anchorsOf, promisedLogs, relativeLinksOf, samplesOf } from './markdown';
import { logsOf, typeCheck } from './samples';

const read = (path) => readFileSync(join(root, path), 'utf8');
const unindent = (code) => code.replace(/^ +/gm, '');

const pages = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.md'))
  .map((path) => join('docs', path))
  .concat('README.md');
const samples = pages.flatMap((page) =>
  samplesOf(read(page)).map((sample) => ({ ...sample, page })),
);
const typeErrorsOf = typeCheck(samples.filter(({ from }) => !from));

test('the README has a sample', () => {
  expect(samples.map(({ page }) => page)).toContain('README.md');
});

for (const sample of samples) {
  const { page, line, code, from } = sample;
  if (from) {
    test(`${page}:${line} quotes ${from}`, () => {
      expect(unindent(read(from))).toContain(unindent(code));
    });
    continue;
  }
  test(`${page}:${line} compiles, runs and logs what it says`, () => {
    expect(typeErrorsOf(sample)).toEqual([]);
    const logs = logsOf(sample);
    const promised = promisedLogs(code);
    if (promised.length > 0) expect(logs).toEqual(promised);
  });
}

test.each(pages)('the relative links of %s lead somewhere', (page) => {
  const broken = relativeLinksOf(read(page)).filter((link) => {
    const [file, anchor] = decodeURI(link).split('#');
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(root, target))) return true;
    return anchor && target.endsWith('.md') && !anchorsOf(read(target)).includes(anchor);
  });
  expect(broken).toEqual([]);
});
