import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { serve } from '../../examples/drawing/serve.mjs';
import { addModule, launch, withPage } from './browser.mjs';

let browser;
before(async () => (browser = await launch()));
after(() => browser?.close());

const DESKTOP = { viewport: { width: 1400, height: 800 } };

const IMPORTS = `
  import { Subject as StockSubject, map } from 'rxjs';
  import { batch, derived, effect, state, StateList, Subject } from 'rx-lockstep';
  import { combineLatest, withLatestFrom } from 'rx-lockstep/operators';
  import { named, toHtml, trace } from 'rx-lockstep/inspect';
  const recording = trace({ onWarning() {} });`;

const SHOP = `
  const cart = named('cart')(new StateList([12]));
  const discount = state(0, { name: 'discount' });
  const sum = derived(() => cart.reduce((a, b) => a + b, 0), { name: 'sum' });
  const total = derived(() => sum.value - discount.value, { name: 'total' });
  effect(() => [cart.length, total.value], { name: 'render' });
  const clicks = named('clicks')(new Subject());
  clicks.pipe(withLatestFrom(total)).subscribe(() => cart.clear());
  const store = named('store')(new StockSubject());
  combineLatest([store, store.pipe(map(String))]).subscribe();
  store.next(1);
  clicks.next('buy');
  cart.push(30, 5);
  discount.value = 7;`;

/** Adds a module as the file app.js, and returns the lines of that bundle. */
async function addApp(page, contents) {
  let bundle;
  await addModule({ addScriptTag: ({ content }) => (bundle = content) }, contents);
  await page.addScriptTag({ content: `${bundle}\n//# sourceURL=app.js` });
  return bundle.split('\n');
}

/** Runs `program` under a trace, and opens the page of that trace, with the network cut off. */
async function onTraceOf(program, use, options = DESKTOP) {
  const html = await withPage(browser, {}, async (page) => {
    await addApp(page, `${IMPORTS}${program}; export const html = toHtml(recording);`);
    return page.evaluate(() => window.lib.html);
  });
  await withPage(browser, { ...options, offline: true }, async (page) => {
    await page.setContent(html);
    await use(page);
  });
}

const lit = async (page) => (await page.locator('.node.lit .name').allTextContents()).sort();

test('opens on the turn that did most', () =>
  onTraceOf(SHOP, async (page) => {
    const headings = [await page.locator('#heading').textContent()];
    for (const turn of await page.getByRole('button', { name: /^Turn \d+: (?!.*twice)/ }).all()) {
      await turn.click();
      headings.push(await page.locator('#heading').textContent());
    }
    const [first, ...all] = headings.map((heading) => Number(/(\d+) step/.exec(heading)[1]));
    assert.equal(first, Math.max(...all));
    assert.ok(first > all.at(-1));
  }));

test('a tall and wide graph fits the window, and can be seen at full size', () =>
  onTraceOf(
    `const a = state(0);
    let last = a;
    for (let i = 0; i < 20; i++) a.subscribe(), (last = ((one) => derived(() => one.value))(last));
    last.subscribe();
    a.next(1)`,
    async (page) => {
      const overflows = () =>
        page
          .locator('#canvas')
          .evaluate((box) => [
            box.scrollWidth > box.clientWidth,
            box.scrollHeight > box.clientHeight,
          ]);
      assert.deepEqual(await overflows(), [false, false]);
      await page.getByRole('button', { name: 'Full size' }).click();
      assert.deepEqual(await overflows(), [true, true]);
    },
  ));

test('the keys step through turns and steps', () =>
  onTraceOf(SHOP, async (page) => {
    await page.keyboard.press('End');
    assert.deepEqual(await lit(page), ['discount', 'render', 'total', 'withLatestFrom']);
    await page.keyboard.press('ArrowLeft');
    assert.deepEqual(await lit(page), ['cart', 'render', 'sum', 'total', 'withLatestFrom']);
    await page.keyboard.press('ArrowDown');
    assert.deepEqual(await lit(page), ['cart']);
    assert.equal(await page.locator('.edge.lit').count(), 0);
    await page.keyboard.press('ArrowDown');
    assert.deepEqual(await lit(page), ['cart', 'sum']);
    assert.equal(await page.locator('.edge.lit').count(), 1);
    assert.equal(await page.locator('#steps [aria-current=true] code').textContent(), '0 → 35');
    await page.keyboard.press('Home');
    assert.match(await page.locator('#heading').textContent(), /^Turn 1 /);
  }));

test('the buttons and a warning lead to their turns', () =>
  onTraceOf(SHOP, async (page) => {
    await page.getByRole('button', { name: /was fed twice/ }).click();
    assert.ok((await lit(page)).includes('store'));
    await page.getByRole('button', { name: 'Next turn' }).click();
    assert.ok((await lit(page)).includes('clicks'));
    await page.getByRole('button', { name: /^Turn \d+: state "discount"/ }).click();
    assert.ok((await lit(page)).includes('discount'));
  }));

test('a write has its line in a bundle too', () =>
  withPage(browser, {}, async (page) => {
    const lines = await addApp(page, `${IMPORTS}${SHOP}; export const { turns } = recording;`);
    const sites = await page.evaluate(() => window.lib.turns.slice(-4).map((t) => t.steps[0].site));
    assert.deepEqual(
      sites.map((site) => lines[site.split(':')[1] - 1].trim()),
      ['store.next(1);', 'clicks.next("buy");', 'cart.push(30, 5);', 'discount.value = 7;'],
    );
  }));

test('no two boxes overlap, and a phone does not scroll sideways', () =>
  onTraceOf(
    SHOP,
    async (page) => {
      const boxes = await page
        .locator('.node rect')
        .evaluateAll((rects) => rects.map((rect) => rect.getBoundingClientRect().toJSON()));
      const overlaps = (a, b) =>
        a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      assert.equal(boxes.length, 11);
      assert.ok(!boxes.some((a) => boxes.some((b) => overlaps(a, b))));
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
    },
    { viewport: { width: 375, height: 700 } },
  ));

test('names and values stay text', async () => {
  const hostile = '</script><!--<script><img src=x onerror="hit=1">\'"]]>&amp;${x}\n</svg>';
  const text = JSON.stringify(hostile);
  await onTraceOf(
    `const a = state(0, { name: ${text} }); a.subscribe(); a.next(${text})`,
    async (page) => {
      assert.equal(await page.locator('#steps b').first().textContent(), `state ${text}`);
      assert.equal(await page.locator('#steps code').first().textContent(), `0 → ${text}`);
      assert.ok((await page.locator('#subscribed').textContent()).includes(hostile));
      assert.equal(await page.locator('img, script').count(), 2);
      assert.equal(await page.evaluate(() => window.hit), undefined);
    },
  );
});

test('an empty recording and a huge one both give a page', async () => {
  await onTraceOf('', async (page) => {
    await page.keyboard.press('ArrowLeft');
    assert.equal(await page.locator('#heading').textContent(), 'No turn was recorded');
  });
  const huge = 'const a = state(0); for (let i = 0; i < 2000; i++) a.subscribe(); a.next(1)';
  await onTraceOf(huge, async (page) => {
    assert.equal(await page.locator('.node').count(), 120);
    assert.match(await page.locator('#omitted').textContent(), /^and 1501 more/);
  });
});

test('the drawing page records only when asked, and offers the trace of a stroke', async (t) => {
  const server = await serve(0);
  t.after(() => server.close());
  await withPage(browser, DESKTOP, async (page) => {
    await page.goto(server.url);
    await page.getByRole('button', { name: 'Clear' }).click();
    // A trace reads the stack at each write, and nothing else on the page does.
    await page.evaluate(() => (Error.prepareStackTrace = () => void (window.traced = true)));
    const draw = async () => {
      const { x, y } = await page.locator('#lockstep .sheet').boundingBox();
      await page.mouse.move(x + 50, y + 50);
      await page.mouse.down();
      await page.mouse.move(x + 200, y + 150, { steps: 4 });
      await page.mouse.up();
    };
    const drawsTraced = async () => {
      await page.evaluate(() => (window.traced = false));
      await draw();
      return page.evaluate(() => window.traced);
    };
    assert.equal(await drawsTraced(), false);
    await page.getByRole('button', { name: 'Record a trace' }).click();
    assert.equal(await drawsTraced(), true);
    const opened = page.waitForEvent('popup');
    await page.getByRole('button', { name: 'Open the trace' }).click();
    const tracePage = await opened;
    assert.doesNotMatch(await tracePage.locator('#graph').textContent(), /#\d/);
    // The worker's answers are turns too, and come when they come.
    const turns = [];
    for (const button of await tracePage.getByRole('button', { name: /^Turn/ }).all()) {
      await button.click();
      turns.push(await lit(tracePage));
    }
    const isMove = (names) => ['path', 'bounds', 'combineLatest'].every((n) => names.includes(n));
    assert.ok(turns.some(isMove), JSON.stringify(turns));
    await tracePage.close();
    assert.equal(await drawsTraced(), false);
  });
});
