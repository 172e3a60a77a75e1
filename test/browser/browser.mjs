import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';

const root = fileURLToPath(new URL('../..', import.meta.url));
const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The browser that CHROMIUM_PATH names, or else the first one on PATH. */
export function findChromium() {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  if (CHROMIUM_PATH) {
    if (isExecutable(CHROMIUM_PATH)) return CHROMIUM_PATH;
    throw new Error(
      `CHROMIUM_PATH is ${CHROMIUM_PATH}, which is no executable. Correct or unset it.`,
    );
  }
  const found = PATH.split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(isExecutable);
  if (found) return found;
  throw new Error(
    'There is no Chromium on PATH. Install one, or set CHROMIUM_PATH to its executable.',
  );
}

export const launch = () => chromium.launch({ executablePath: findChromium() });

/** Runs `use` on a fresh page with Playwright's `options`, and fails if the page reported an error. */
export async function withPage(browser, options, use) {
  const page = await browser.newPage(options);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  try {
    const result = await use(page);
    // RxJS reports an unhandled error from a timer.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    if (errors.length > 0) throw new Error(`The page reported:\n${errors.join('\n')}`);
    return result;
  } finally {
    await page.close();
  }
}

/** Bundles a module against the library's source, and makes its exports the page's `window.lib`. */
export async function addModule(page, contents) {
  const { outputFiles } = await build({
    stdin: { contents, loader: 'ts', resolveDir: root },
    tsconfig: join(root, 'tsconfig.json'),
    bundle: true,
    target: 'es2022',
    globalName: 'lib',
    write: false,
  });
  await page.addScriptTag({ content: outputFiles[0].text });
}

/**
 * How many listeners for any of `types` Chromium holds on what `expression` evaluates to. Playwright
 * adds mouse listeners of its own to the window once a locator has run code in the page.
 */
export async function countListeners(page, expression, types) {
  const cdp = await page.context().newCDPSession(page);
  const { result } = await cdp.send('Runtime.evaluate', { expression });
  const { listeners } = await cdp.send('DOMDebugger.getEventListeners', {
    objectId: result.objectId,
    depth: -1,
  });
  await cdp.detach();
  return listeners.filter(({ type }) => types.includes(type)).length;
}
