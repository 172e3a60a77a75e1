// The browser's own MessagePort. drawing.test.mjs has its Worker.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { addModule, launch, withPage } from './browser.mjs';

let browser;
before(async () => (browser = await launch()));
after(() => browser?.close());

const withRemote = (use) =>
  withPage(browser, {}, async (page) => {
    await addModule(page, "export * from 'rx-lockstep/remote'; export * from 'rx-lockstep';");
    return use(page);
  });

test('a MessagePort needs no start(), and carries whole turns', async () => {
  const seen = await withRemote((page) =>
    page.evaluate(async () => {
      const { derived, effect, expose, mirror, state } = window.lib;
      const [n, { port1, port2 }] = [state(1), new MessageChannel()];
      expose(port1, { n, double: derived(() => n.value * 2) });
      const twins = await mirror(port2);
      const pairs = [];
      n.value = 2;
      return new Promise((resolve) =>
        effect(() => pairs.push([twins.n.value, twins.double.value]) === 2 && resolve(pairs)),
      );
    }),
  );
  assert.deepEqual(seen, [
    [1, 2],
    [2, 4],
  ]);
});

test('a window is refused as a channel', () =>
  withRemote((page) =>
    assert.rejects(
      page.evaluate(() => window.lib.mirror(window)),
      /takes no window/,
    ),
  ));
