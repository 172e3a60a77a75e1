import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { serve } from '../../examples/drawing/serve.mjs';
import { countListeners, launch, withPage } from './browser.mjs';

let browser, server;
before(async () => {
  browser = await launch();
  server = await serve(0);
});
after(() => Promise.all([browser?.close(), server?.close()]));

const SIDES = ['stock', 'lockstep', 'worker'];
const DESKTOP = { viewport: { width: 1880, height: 860 }, hasTouch: true };

/** In pixels from a sheet's corner. Of its five moves, all but the fourth leave the box so far. */
const STROKE = [
  [200, 150],
  [260, 120],
  [320, 220],
  [140, 260],
  [220, 200],
  [100, 80],
];
const BOX = { x: 100, y: 80, width: 220, height: 180 };

const strokeEnded = (page) => page.getByRole('status').getByText('frames wrong').waitFor();
const click = (page, name) => page.getByRole('button', { name }).click();
const nextPaint = (page) => page.evaluate(() => new Promise(requestAnimationFrame));
const moveListeners = (page) => {
  const types = ['pointermove', 'pointerrawupdate', 'mousemove', 'touchmove'];
  return Promise.all(['window', 'document'].map((on) => countListeners(page, on, types))).then(
    ([onWindow, inDocument]) => onWindow + inDocument,
  );
};

/** Chromium restyles at once, but may tell the page's listeners some frames later. */
async function switchToLight(page) {
  const listener = await page.evaluateHandle(() => {
    const query = globalThis.matchMedia('(prefers-color-scheme: light)');
    return { told: new Promise((resolve) => query.addEventListener('change', resolve)) };
  });
  await page.emulateMedia({ colorScheme: 'light' });
  await listener.evaluate(({ told }) => told.then(() => new Promise(requestAnimationFrame)));
}

function onArrival(use, options) {
  return withPage(browser, { ...DESKTOP, ...options }, async (page) => {
    await page.goto(server.url);
    await use(page);
  });
}

const onEmptySheets = (use, options) =>
  onArrival(async (page) => {
    await click(page, 'Clear');
    await use(page);
  }, options);

/** What a side shows: its counts, its boxes in pixels, and how many pixels are ink or red. */
async function read(page, side) {
  // Not `waitForFunction`, which adds mouse listeners that `moveListeners` would count.
  while (await page.evaluate(() => !!document.querySelector('[aria-busy=true]')))
    await nextPaint(page);
  return page.evaluate((id) => {
    const section = document.getElementById(id);
    const shown = { boxes: [], ink: 0, red: 0 };
    for (const { dataset, textContent } of section.querySelectorAll('[data-count]')) {
      shown[dataset.count] = Number(textContent.replaceAll(',', ''));
    }
    const sheet = section.querySelector('.sheet').getBoundingClientRect();
    for (const element of section.querySelectorAll('.box')) {
      const box = element.getBoundingClientRect();
      const [x, y, width, height] = [box.x - sheet.x, box.y - sheet.y, box.width, box.height].map(
        Math.round,
      );
      shown.boxes.push({ x, y, width, height });
    }
    for (const canvas of section.querySelectorAll('canvas')) {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      for (let i = 0; i < data.length; i += 4) {
        if (data[i + 3] > 64) shown[data[i] - data[i + 1] > 80 ? 'red' : 'ink']++;
      }
    }
    return shown;
  }, side);
}

/** A pointer over one sheet. Its events come through Chromium's own input handling. */
async function pointerOn(page, side, device) {
  const cdp = await page.context().newCDPSession(page);
  const sheet = await page.evaluate(
    (id) => document.querySelector(`#${id} .sheet`).getBoundingClientRect().toJSON(),
    side,
  );
  let at;
  let buttons = 0;
  const send = async (touchType, mouseType, point) => {
    if (point) at = { x: sheet.x + point[0], y: sheet.y + point[1] };
    if (device === 'touch') {
      await cdp.send('Input.dispatchTouchEvent', {
        type: touchType,
        touchPoints: point ? [at] : [],
      });
    } else {
      const button = buttons || mouseType === 'mouseReleased' ? 'left' : 'none';
      await cdp.send('Input.dispatchMouseEvent', {
        type: mouseType,
        ...at,
        button,
        buttons,
        pointerType: device,
      });
    }
    await nextPaint(page);
  };
  const pointer = {
    cdp,
    down(point) {
      buttons = 1;
      return send('touchStart', 'mousePressed', point);
    },
    move: (point) => send('touchMove', 'mouseMoved', point),
    up() {
      buttons = 0;
      return send('touchEnd', 'mouseReleased');
    },
    async drag([start, ...points]) {
      await pointer.down(start);
      for (const point of points) await pointer.move(point);
    },
  };
  return pointer;
}

test('a stroke draws itself on arrival, and only RxJS gets frames wrong', () =>
  onArrival(async (page) => {
    await strokeEnded(page);
    const [stock, ours] = [await read(page, 'stock'), await read(page, 'lockstep')];
    assert.ok(stock.wrong > 0 && stock.red > 0);
    assert.deepEqual([ours.wrong, ours.red], [0, 0]);
    assert.ok(ours.ink > 0);
    assert.equal(ours.frames, stock.frames - stock.wrong);
    assert.deepEqual(ours.boxes, stock.boxes);
    assert.deepEqual(await read(page, 'worker'), ours);
  }));

for (const device of ['mouse', 'touch', 'pen']) {
  for (const side of SIDES) {
    test(`a ${device} stroke on the ${side} sheet: four wrong frames on RxJS, none on ours`, () =>
      onEmptySheets(async (page) => {
        await page.evaluate(() =>
          window.addEventListener('pointerdown', (event) => (window.device = event.pointerType)),
        );
        const pointer = await pointerOn(page, side, device);
        assert.equal(await moveListeners(page), 0);
        await pointer.drag(STROKE);
        assert.equal(await moveListeners(page), SIDES.length);
        await pointer.up();
        assert.equal(await moveListeners(page), 0);
        assert.equal(await page.evaluate(() => window.device), device);

        const [stock, ours] = [await read(page, 'stock'), await read(page, 'lockstep')];
        assert.deepEqual([stock.wrong, stock.frames, stock.points], [4, 10, 6]);
        assert.deepEqual([ours.wrong, ours.frames, ours.points], [0, 6, 6]);
        assert.deepEqual([stock.boxes, ours.boxes], [[BOX], [BOX]]);
        assert.ok(stock.red > 0 && ours.ink > 0);
        assert.equal(ours.red, 0);
        assert.deepEqual(await read(page, 'worker'), ours);
      }));
  }
}

test('Escape cancels the stroke in hand, and keeps the earlier ones', () =>
  onEmptySheets(async (page) => {
    const mouse = await pointerOn(page, 'lockstep', 'mouse');
    await mouse.drag(STROKE);
    await mouse.up();
    await page.keyboard.press('Escape');
    const { ink } = await read(page, 'lockstep');

    await mouse.drag([
      [400, 300],
      [450, 350],
    ]);
    assert.equal((await read(page, 'lockstep')).boxes.length, 2);
    await page.keyboard.press('Escape');
    assert.equal(await moveListeners(page), 0);
    await mouse.move([500, 380]);
    await mouse.up();
    for (const side of SIDES) assert.deepEqual((await read(page, side)).boxes, [BOX]);
    const ours = await read(page, 'lockstep');
    assert.deepEqual([ours.wrong, ours.points, ours.ink], [0, 0, ink]);

    await mouse.drag([
      [400, 300],
      [420, 330],
    ]);
    await mouse.up();
    const next = { x: 400, y: 300, width: 20, height: 30 };
    for (const side of SIDES) assert.deepEqual((await read(page, side)).boxes, [BOX, next]);
  }));

test('a touch that the system cancels leaves nothing', () =>
  onEmptySheets(async (page) => {
    const finger = await pointerOn(page, 'stock', 'touch');
    await finger.drag(STROKE);
    await finger.cdp.send('Input.dispatchTouchEvent', { type: 'touchCancel', touchPoints: [] });
    await strokeEnded(page);
    for (const side of SIDES) {
      const { boxes, ink } = await read(page, side);
      assert.deepEqual([boxes, ink], [[], 0]);
    }
    assert.equal(await moveListeners(page), 0);
  }));

test('another pointer does not disturb a stroke', () =>
  onEmptySheets(async (page) => {
    const pen = await pointerOn(page, 'lockstep', 'pen');
    const palm = await pointerOn(page, 'lockstep', 'touch');
    await pen.drag(STROKE.slice(0, 3));
    await palm.drag([
      [500, 350],
      [550, 390],
    ]);
    await palm.up();
    for (const point of STROKE.slice(3)) await pen.move(point);
    await pen.up();
    for (const side of SIDES) assert.deepEqual((await read(page, side)).boxes, [BOX]);
  }));

test('hovering and the right button draw nothing, and a click leaves a dot', () =>
  onEmptySheets(async (page) => {
    const sheet = page.locator('#lockstep .sheet');
    await sheet.hover();
    await sheet.click({ button: 'right' });
    assert.equal((await read(page, 'lockstep')).frames, 0);
    await sheet.click();
    const { frames, ink } = await read(page, 'lockstep');
    assert.ok(frames === 1 && ink > 0);
  }));

test('a stroke stays on the sheet, and may be released outside it', () =>
  onEmptySheets(async (page) => {
    const mouse = await pointerOn(page, 'lockstep', 'mouse');
    await mouse.drag([
      [50, 60],
      [-200, -100],
    ]);
    await mouse.up();
    const { boxes } = await read(page, 'lockstep');
    assert.deepEqual(boxes, [{ x: 0, y: 0, width: 50, height: 60 }]);
    assert.equal(await moveListeners(page), 0);
  }));

test('a press takes over from a stroke that is drawing itself', () =>
  onEmptySheets(async (page) => {
    const mouse = await pointerOn(page, 'stock', 'mouse');
    await click(page, 'Load 100,000 points');
    await mouse.drag(STROKE);
    await mouse.up();
    for (const side of SIDES) {
      const { boxes, points } = await read(page, side);
      assert.deepEqual([boxes.length, boxes[1], points], [2, BOX, 6]);
    }
  }));

test('a path of 100,000 points grows on with no wrong frame', () =>
  onEmptySheets(async (page) => {
    await click(page, 'Load 100,000 points');
    await page.getByRole('status').getByText('frames wrong').waitFor({ timeout: 120_000 });
    const [stock, ours] = [await read(page, 'stock'), await read(page, 'lockstep')];
    assert.ok(ours.points > 100_000 && stock.wrong > 0);
    assert.deepEqual([ours.wrong, ours.red], [0, 0]);
    assert.deepEqual([ours.points, ours.boxes], [stock.points, stock.boxes]);
    assert.deepEqual(await read(page, 'worker'), ours);
  }));

test('on a phone that asks for less motion, the stroke is there at once and nothing overflows', () =>
  onArrival(
    async (page) => {
      assert.equal(await page.locator('#lockstep [data-count=points]').textContent(), '441');
      await strokeEnded(page);
      assert.match(
        await page.getByRole('status').textContent(),
        /lockstep: 0 of [1-9].*Worker: 0 of [1-9]/,
      );
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
    },
    { viewport: { width: 320, height: 640 }, reducedMotion: 'reduce' },
  ));

test('undo and redo take strokes and a clearing back and forth, on every sheet', () =>
  onArrival(
    async (page) => {
      const both = () => Promise.all(SIDES.map((side) => read(page, side)));
      const enabled = () =>
        Promise.all(['Undo', 'Redo'].map((name) => page.getByRole('button', { name }).isEnabled()));
      const mouse = await pointerOn(page, 'lockstep', 'mouse');
      const spiral = await both();
      await mouse.drag(STROKE);
      await mouse.up();
      const drawn = await both();
      assert.deepEqual([drawn[0].boxes[1], drawn[1].boxes[1]], [BOX, BOX]);
      assert.deepEqual(await enabled(), [true, false]);

      await click(page, 'Undo');
      assert.deepEqual(await both(), spiral);
      await page.keyboard.press('Control+z');
      for (const { boxes, ink, red } of await both())
        assert.deepEqual([boxes, ink, red], [[], 0, 0]);
      assert.deepEqual(await enabled(), [false, true]);
      await page.keyboard.press('Control+Shift+z');
      await click(page, 'Redo');
      assert.deepEqual(await both(), drawn);

      await click(page, 'Clear');
      await click(page, 'Undo');
      assert.deepEqual(await both(), drawn);
      assert.equal(await page.getByRole('status').textContent(), 'Strokes on the sheets: 2.');
    },
    { reducedMotion: 'reduce' },
  ));

test('a cancelled stroke is no step, a new one ends the redo, and one in hand can be undone', () =>
  onEmptySheets(async (page) => {
    const mouse = await pointerOn(page, 'stock', 'mouse');
    const boxes = async () => (await read(page, 'lockstep')).boxes;
    const SHORT = [
      [400, 300],
      [420, 330],
    ];
    await mouse.drag(STROKE);
    await page.keyboard.press('Control+z');
    await mouse.up();
    assert.deepEqual([await boxes(), await moveListeners(page)], [[], 0]);

    await mouse.drag(SHORT);
    await page.keyboard.press('Escape');
    await mouse.up();
    await page.keyboard.press('Control+y');
    assert.deepEqual(await boxes(), [BOX]);

    await click(page, 'Undo');
    await mouse.drag(SHORT);
    await mouse.up();
    await page.keyboard.press('Control+y');
    assert.deepEqual(await boxes(), [{ x: 400, y: 300, width: 20, height: 30 }]);
  }));

test('the third sheet gets its frames from a Web Worker, one message each, and none wrong', () =>
  onEmptySheets(async (page) => {
    await read(page, 'worker');
    const [worker] = page.workers();
    await worker.evaluate(() => {
      const post = globalThis.postMessage.bind(globalThis);
      globalThis.posted = [];
      globalThis.postMessage = (text) => (globalThis.posted.push(JSON.parse(text)), post(text));
    });
    const mouse = await pointerOn(page, 'worker', 'mouse');
    await mouse.drag(STROKE);
    await mouse.up();
    const { wrong, frames, boxes } = await read(page, 'worker');
    assert.deepEqual([wrong, frames, boxes], [0, STROKE.length, [BOX]]);
    const turns = (await worker.evaluate(() => globalThis.posted)).filter(Array.isArray);
    const changesInEach = turns.map(([, , , step]) => step.length / 2);
    assert.deepEqual(changesInEach, [2, 2, 2, 2, 1, 2]);
  }));

test('a stroke that is undone before the worker has answered stays undone, and can be redone', () =>
  onArrival(
    async (page) => {
      const spiral = await read(page, 'lockstep');
      await page.evaluate(() =>
        ['spiral', 'undo'].forEach((id) => document.getElementById(id).click()),
      );
      const { frames, ink } = await read(page, 'worker');
      assert.deepEqual([frames, ink], [0, 0]);
      await click(page, 'Redo');
      assert.deepEqual(await read(page, 'worker'), spiral);
    },
    { reducedMotion: 'reduce' },
  ));

test('the sheets follow the colour scheme, with what is on them already', () =>
  onArrival(
    async (page) => {
      /** For each sheet, whether its paper is light, and whether its ink is. */
      const lightness = () =>
        page.$$eval('.sheet', (sheets) =>
          sheets.map((sheet) => {
            const [, paper] = globalThis.getComputedStyle(sheet).backgroundColor.match(/\d+/g);
            const canvas = sheet.querySelectorAll('canvas')[1];
            const { data } = canvas
              .getContext('2d')
              .getImageData(0, 0, canvas.width, canvas.height);
            const isInk = (alpha, i) =>
              i % 4 === 3 && alpha === 255 && data[i - 3] - data[i - 2] < 20;
            return [paper > 128, data[data.findIndex(isInk) - 2] > 128];
          }),
        );
      const before = await read(page, 'worker');
      assert.deepEqual(await lightness(), Array(3).fill([false, true]));
      await switchToLight(page);
      assert.deepEqual(await lightness(), Array(3).fill([true, false]));
      assert.deepEqual(await read(page, 'worker'), before);
    },
    { reducedMotion: 'reduce', colorScheme: 'dark' },
  ));
