// Runs one application under each tool, before `adopt` and after it. No file of it changes between.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { launch, withPage } from '../test/browser/browser.mjs';
import { env, here, pack, run, temp } from './support.js';

const app = join(temp, 'app');
const bin = (name, ...args) => [join(app, 'node_modules/.bin', name), ...args];
const node = (...args) => run(app, [process.execPath, ...args]);

const SAME = { marbles: true, isOneRxjs: true };
const PLAIN = {
  before: {
    diamond: ['1 -1', '2 -1', '2 -2'],
    signal: ['1 -1', '2 -1'],
    socket: ['1 -1', '2 -1', '2 -2', 'sent 0', 'closed'],
    ...SAME,
  },
  after: {
    diamond: ['1 -1', '2 -2'],
    signal: ['1 -1', '2 -2'],
    socket: ['1 -1', '2 -2', 'sent 0', 'closed'],
    ...SAME,
  },
};

// The Router and the forms write twice, so `adopt` alone leaves their pairs, and `reread` needs none.
const TWICE = {
  route: ['1 info', '1 reviews', '2 reviews'],
  'route, reread': ['1 info', '2 reviews'],
  control: [' INVALID', 'a INVALID', 'a VALID'],
  'control, reread': [' INVALID', 'a VALID'],
  'async validator, reread': [' INVALID', 'c PENDING', 'c VALID'],
};
const ANGULAR = {
  before: {
    ...TWICE,
    length: [1, -9, 1],
    'control, batched': [' INVALID', 'b INVALID', 'b VALID'],
    'control and group, batched': [' INVALID', 'b INVALID', 'b VALID'],
  },
  after: {
    ...TWICE,
    length: [1, 1],
    'control, batched': [' INVALID', 'b VALID'],
    'control and group, batched': [' INVALID', 'b VALID'],
  },
};

let browser;
before(async () => {
  const filter = (path) => !path.endsWith('node_modules');
  cpSync(join(here, 'app'), app, { recursive: true, filter });
  await run(app, ['npm', 'install', await pack(join(here, '..'))]);
  browser = await launch();
});
after(() => browser?.close());

/** Starts a server on a free port, and returns what `use` finds on its page. */
async function visit([command, ...args], use) {
  const local = ['--host', '127.0.0.1', '--port', '0'];
  const server = spawn(command, [...args, ...local], { cwd: app, env });
  const exit = once(server, 'exit');
  try {
    const url = await new Promise((resolve, reject) => {
      let output = '';
      const hear = (text) => {
        const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec((output += text)) ?? [];
        if (address) resolve(address);
      };
      server.stdout.on('data', hear);
      server.stderr.on('data', hear);
      const fail = () => reject(new Error(`${command} did not serve:\n${output}`));
      exit.then(fail, reject);
      setTimeout(fail, 300_000).unref();
    });
    return await withPage(browser, {}, async (page) => {
      page.setDefaultTimeout(120_000);
      await use(page, url);
      return page.evaluate(() => globalThis.seen);
    });
  } finally {
    server.kill();
    await exit;
  }
}

async function load(page, url) {
  await page.goto(url);
  await page.waitForFunction(() => globalThis.seen);
}

async function useAngular(page, url) {
  await page.goto(`${url}#/product/1?tab=info`);
  await page.getByText('1 info').waitFor();
  await page.getByText('from 0').click();
  await page.getByText('from 10').waitFor();
  await page.getByText('Next').click();
  await page.getByText('2 reviews').waitFor();
  await page.fill('#name', 'a');
  await page.fill('#city', 'b');
  await page.fill('#login', 'c');
  await page.getByText('VALID', { exact: true }).waitFor();
}

function testTools(when) {
  const plain = PLAIN[when];
  const expecting = { EXPECTED: JSON.stringify(plain) };

  test('Node', async () => assert.deepEqual(JSON.parse(await node('plain/main.mjs')), plain));

  for (const environment of ['node', 'jsdom']) {
    test(`Jest, in ${environment}`, () =>
      run(app, bin('jest', '--env', environment, 'plain/jest.spec.js'), expecting));
    test(`Vitest, in ${environment}`, () =>
      run(app, bin('vitest', 'run', '--environment', environment, 'vitest.spec'), expecting));
  }

  test('webpack', async () => {
    await node('plain/webpack.js');
    assert.deepEqual(JSON.parse(await node('dist/webpack.js')), plain);
    const bundle = readFileSync(join(app, 'dist/webpack.js'), 'utf8');
    assert.doesNotMatch(bundle, /Timeout has occurred/, 'An unused operator is in the bundle.');
  });

  test('vite build', async () => {
    await run(app, bin('vite', 'build', 'plain'));
    assert.deepEqual(await visit(bin('vite', 'preview', 'plain'), load), plain);
  });

  test('vite', async () => assert.deepEqual(await visit(bin('vite', 'plain'), load), plain));

  test('ng build', async () => {
    assert.doesNotMatch(await run(app, bin('ng', 'build')), /warning/i);
    const preview = bin('vite', 'preview', '--outDir', 'dist/angular/browser');
    assert.deepEqual(await visit(preview, useAngular), ANGULAR[when]);
  });

  test('ng serve', async () => {
    assert.deepEqual(await visit(bin('ng', 'serve'), useAngular), ANGULAR[when]);
  });
}

function typesOfRxjs() {
  const folder = join(app, 'node_modules/rxjs/dist/types');
  return readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith('.d.ts'))
    .sort()
    .map((path) => [path, readFileSync(join(folder, path), 'utf8')]);
}

describe('before adopt', () => testTools('before'));

describe('after adopt', () => {
  let stockTypes;
  before(async () => {
    stockTypes = typesOfRxjs();
    await run(app, ['npx', '--no', 'rx-lockstep', 'adopt']);
    await run(app, ['npm', 'install']);
  });

  test('npm finds the tree sound, with one RxJS', async () => {
    const copies = await run(app, ['npm', 'ls', '--all', '--parseable', 'rxjs']);
    assert.equal(copies.trim(), join(app, 'node_modules/rxjs'));
  });

  test("the types are RxJS's, to the letter", () => {
    assert.ok(stockTypes.length > 200);
    assert.deepEqual(typesOfRxjs(), stockTypes);
  });

  testTools('after');
});
