// Measures the drawing page at 100,000 points: node test/browser/frame-time.mjs
import { cpus } from 'node:os';
import { serve } from '../../examples/drawing/serve.mjs';
import { addModule, launch, withPage } from './browser.mjs';

const ROUNDS = 3;

/** In the page: presses the button, and notes each animation frame until the stroke ends. */
async function recordFrames() {
  const status = document.getElementById('status');
  const points = document.querySelector('#lockstep [data-count=points]');
  const nextFrame = () => new Promise(requestAnimationFrame);
  const frames = [];
  document.getElementById('rosette').click();
  let previous = await nextFrame();
  while (!status.textContent.includes('wrong')) {
    const now = await nextFrame();
    frames.push({ ms: now - previous, points: Number(points.textContent.replaceAll(',', '')) });
    previous = now;
  }
  return frames;
}

/** In the page: microseconds for a model to take one more point, with nothing drawn. */
function timeMove({ model, size }) {
  const { Subject, stockUpdatesOf, strokesOf, updatesOf } = window.lib;
  const [presses, moves, end] = [new Subject(), new Subject(), new Subject()];
  const updates = model === 'RxJS' ? stockUpdatesOf(presses) : updatesOf(strokesOf(presses));
  let length = 0;
  updates.subscribe(({ index, added }) => (length = index + added.length));
  const pointAt = (i) => ({ x: i * Math.cos(i), y: i * Math.sin(i) });
  const count = 500;
  presses.next({ start: pointAt(0), moves, end });
  while (length < size) moves.next(Array.from({ length: 111 }, (_, i) => pointAt(length + i)));
  const [before, start] = [length, performance.now()];
  for (let i = 0; i < count; i++) moves.next([pointAt(before + i)]);
  const ms = performance.now() - start;
  if (length !== before + count) throw new Error(`${model} lost points.`);
  return (1000 * ms) / count;
}

const quantile = (values, share) =>
  Number(values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1].toFixed(1));

function summarise(frames) {
  const times = frames.map(({ ms }) => ms);
  const [median, p95, worst] = [0.5, 0.95, 1].map((share) => quantile(times, share));
  return { frames: times.length, median, p95, worst };
}

const browser = await launch();
const server = await serve(0);
try {
  console.log(`Chromium ${browser.version()}, headless, on ${cpus().length} × ${cpus()[0].model}`);
  await withPage(browser, { viewport: { width: 1280, height: 860 } }, async (page) => {
    await page.goto(server.url);
    // The stroke that greets a visitor, by the end of which the browser has finished starting.
    await page.getByRole('status').getByText('frames wrong').waitFor();
    const frames = [];
    for (let i = 0; i < ROUNDS; i++) frames.push(...(await page.evaluate(recordFrames)));
    console.log('\nMilliseconds between animation frames, with all sheets drawing:');
    console.table({
      'loading, 1,000 points a frame': summarise(frames.filter(({ points }) => points <= 100_000)),
      'drawing on at 100,000 points': summarise(frames.filter(({ points }) => points > 100_000)),
    });

    await addModule(
      page,
      `export * from './examples/drawing/model';
       export * from './examples/drawing/stock-model';
       export { Subject } from 'rxjs';`,
    );
    const table = { 'rx-lockstep': {}, RxJS: {} };
    for (const [model, row] of Object.entries(table)) {
      // Or the first size would pay for compiling the model.
      for (let i = 0; i < 20; i++) await page.evaluate(timeMove, { model, size: 1000 });
      for (const size of [1000, 100_000]) {
        const times = [];
        for (let i = 0; i < 5; i++) times.push(await page.evaluate(timeMove, { model, size }));
        row[`from ${size.toLocaleString('en')} points`] = quantile(times, 0.5);
      }
    }
    console.log(
      "\nMicroseconds for a model to take one more point (RxJS's copies and rescans its path):",
    );
    console.table(table);
  });
} finally {
  await Promise.all([browser.close(), server.close()]);
}
