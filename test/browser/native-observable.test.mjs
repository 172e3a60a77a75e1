import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { addModule, launch, withPage } from './browser.mjs';

let browser;
before(async () => (browser = await launch()));
after(() => browser?.close());

const withLibrary = (use) =>
  withPage(browser, {}, async (page) => {
    await page.setContent('<button>Press</button>');
    await addModule(
      page,
      `export { hot, reactor } from 'rx-lockstep';
       export { combineLatest, map } from 'rx-lockstep/rxjs';`,
    );
    assert.ok(
      await page.evaluate(() => 'when' in document),
      'This Chromium has no native Observable. Set CHROMIUM_PATH to a newer one.',
    );
    // DevTools does not list the listeners of when(), so the native stream counts its own runs.
    await page.evaluate(() => {
      window.runs = 0;
      window.clicks = document
        .querySelector('button')
        .when('click')
        .inspect({ subscribe: () => window.runs++, abort: () => window.runs-- });
    });
    await use(page);
  });

const openRuns = (page) => page.evaluate(() => window.runs);
const seen = (page) => page.evaluate(() => window.seen);

test('hot shares element.when(), settles each event, and lets go with its last subscriber', () =>
  withLibrary(async (page) => {
    await page.evaluate(() => {
      const { combineLatest, hot, map } = window.lib;
      const counts = hot(window.clicks.map((_, i) => i + 1));
      const pairs = combineLatest([counts, counts.pipe(map((n) => n * 10))]);
      window.seen = [];
      window.listen = () => (window.pairs = pairs.subscribe((pair) => window.seen.push(pair)));
    });
    assert.equal(await openRuns(page), 0);

    await page.evaluate(() => void window.listen());
    assert.equal(await openRuns(page), 1);
    await page.click('button', { clickCount: 2 });
    assert.deepEqual(await seen(page), [
      [1, 10],
      [2, 20],
    ]);

    await page.evaluate(() => window.pairs.unsubscribe());
    assert.equal(await openRuns(page), 0);
    await page.click('button');

    await page.evaluate(() => void window.listen());
    await page.click('button');
    assert.deepEqual(await seen(page), [
      [1, 10],
      [2, 20],
      [1, 10],
    ]);
  }));

test("hot passes on a native Observable's completion and error", () =>
  withLibrary(async (page) => {
    const log = await page.evaluate(() => {
      const log = [];
      const observer = {
        next: (value) => log.push(value),
        error: (error) => log.push(error.message),
        complete: () => log.push('complete'),
      };
      window.lib.hot(window.Observable.from([1, 2])).subscribe(observer);
      window.lib
        .hot(new window.Observable((s) => s.error(new Error('broken'))))
        .subscribe(observer);
      return log;
    });
    assert.deepEqual(log, [1, 2, 'complete', 'broken']);
  }));

test('a flow listens to element.when() only while it waits', () =>
  withLibrary(async (page) => {
    await page.evaluate(() => {
      window.lib.reactor(function* (self) {
        window.seen = (yield* self.next(window.clicks)).type;
      });
    });
    assert.equal(await openRuns(page), 1);
    await page.click('button');
    assert.equal(await seen(page), 'click');
    assert.equal(await openRuns(page), 0);
  }));
