// Publishes the last full run: its chart as docs/performance.svg, its tables in docs/performance.md.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { command } from './harness/cli.mjs';
import { chart } from './report/chart.mjs';
import { markdown } from './report/markdown.mjs';

const START = '<!-- bench:start -->';
const END = '<!-- bench:end -->';

const at = (path) => fileURLToPath(new URL(path, import.meta.url));

await command(async () => {
  const source = at('results/full.json');
  if (!existsSync(source)) {
    throw new Error('There is no full run to publish. Run `npm run bench` with no filter first.');
  }
  const filepath = at('../docs/performance.md');
  const page = existsSync(filepath) ? readFileSync(filepath, 'utf8') : '';
  const start = page.indexOf(START);
  const end = page.indexOf(END, start);
  if (start < 0 || end < 0) {
    throw new Error(`docs/performance.md needs ${START} and then ${END} where the tables go.`);
  }
  const results = JSON.parse(readFileSync(source, 'utf8'));
  const tables = markdown(results, {
    describes: ({ name }) => name === 'applications',
    verdicts: false,
  });
  const text = `${page.slice(0, start)}${START}\n\n${tables}\n${page.slice(end)}`;
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  writeFileSync(at('../docs/performance.svg'), chart(results));
  console.log(`Published the run of ${results.date} in docs/performance.md and .svg`);
});
