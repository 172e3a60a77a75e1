// rx-lockstep/remote between real processes, over a real WebSocket and a real NATS broker.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addModule, launch } from '../test/browser/browser.mjs';
import { start, startBroker } from './remote/processes.js';

/** A server, and the way to start further ones and readers at the same address. */
async function serve(t, transport, settings) {
  const broker = transport === 'nats' ? await startBroker(t) : null;
  const server = start(t, 'server', {
    transport,
    port: broker?.port ?? 0,
    name: 'first',
    ...settings,
  });
  const { port } = await server.until((status) => status.port);
  return {
    broker,
    server,
    restart: () => start(t, 'server', { transport, port, name: 'second' }),
    async join() {
      const reader = start(t, 'reader', { transport, port });
      await reader.until({ connection: 'live' });
      return reader;
    },
  };
}

const tally = ({ status: { wrong, events, gaps, errors } }) => ({ wrong, events, gaps, errors });
const clean = (events, gaps = []) => ({ wrong: 0, events, gaps, errors: [] });

for (const transport of ['WebSocket', 'nats']) {
  test(`${transport}: a reader is killed and restarted, and another misses nothing`, async (t) => {
    const { server, join } = await serve(t, transport);
    const [steady, doomed] = await Promise.all([join(), join()]);
    server.tell({ points: 300 });
    await doomed.until(({ length }) => length > 1);
    await doomed.kill();
    server.tell({ points: 100 });
    await steady.until({ length: 401 });

    const returned = await join();
    assert.equal(returned.status.length, 401);
    server.tell({ points: 100 });
    for (const reader of [steady, returned]) await reader.until({ length: 501 });
    assert.deepEqual([tally(steady), tally(returned)], [clean(500), clean(100)]);
    assert.equal(server.status.error, undefined);
  });

  test(`${transport}: the server is killed and restarted, and its readers follow`, async (t) => {
    const { server, restart, join } = await serve(t, transport);
    const readers = await Promise.all([join(), join()]);
    server.tell({ points: 50 });
    for (const reader of readers) await reader.until({ length: 51 });
    await server.kill();
    for (const reader of readers) await reader.until({ connection: 'stale', length: 51 });

    const second = restart();
    for (const reader of readers) {
      await reader.until({ connection: 'live', name: 'second', length: 1 });
    }
    second.tell({ points: 20 });
    for (const reader of readers) {
      await reader.until({ length: 21 });
      assert.deepEqual(tally(reader), clean(70, ['unknown']));
    }
  });
}

test('WebSocket: writes go back as a stream on the same socket', async (t) => {
  const { server, join } = await serve(t, 'WebSocket');
  const reader = await join();
  await server.until({ hearsRequests: true });
  reader.tell({ points: 5 });
  await reader.until({ length: 6 });
  assert.deepEqual(tally(reader), clean(5));
});

test("WebSocket: the manual's outbox applies each edit once, and its server survives", async (t) => {
  const writers = start(t, 'writers', {});
  let { total } = await writers.until({ total: 0 });
  for (const [mishap, warnings] of [
    ['none'],
    ['the edit is lost'],
    ['its receipt is lost'],
    ['a client leaves at once', 1],
    ['a client has no outbox', 2],
    ['a client has a number as its outbox', 3],
  ]) {
    writers.tell({ mishap, amount: 1 });
    await writers.until({ total: ++total, waiting: 0, warnings });
  }
});

test("WebSocket: a browser's own socket follows a restart of the server", async (t) => {
  const { server, restart } = await serve(t, 'WebSocket');
  const browser = await launch();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await addModule(page, "export * from 'rx-lockstep/remote';");
  await page.evaluate(async (url) => {
    window.twins = await window.lib.mirror(() => new window.WebSocket(url), { heartbeat: 250 });
  }, `ws://127.0.0.1:${server.status.port}`);
  server.tell({ points: 10 });
  await page.waitForFunction(() => window.twins.path.length === 11);
  await server.kill();
  restart().tell({ points: 3 });
  await page.waitForFunction(
    () => window.twins.name.value === 'second' && window.twins.path.length === 4,
  );
  assert.equal(await page.evaluate(() => window.twins.box.value.width), 3);
});

test('WebSocket: a frozen reader costs a bounded buffer, and catches up', async (t) => {
  const maxBacklog = 100_000;
  const { server, join } = await serve(t, 'WebSocket', { maxBacklog });
  const reader = await join();
  reader.signal('SIGSTOP');
  server.tell({ points: 10, notes: 5000, noteLength: 10_000 });
  server.tell({ points: 10 });
  const { buffered } = await server.until({ length: 21 });
  assert.ok(buffered <= maxBacklog, `${buffered} of 50,000,000 bytes are buffered`);
  reader.signal('SIGCONT');
  await reader.until({ connection: 'live', length: 21 });
  assert.deepEqual(tally(reader), clean(10, [10]));
});

test('nats: the broker is killed and restarted, and the reader counts what it lost', async (t) => {
  const { broker, server, join } = await serve(t, 'nats');
  const reader = await join();
  await broker.kill();
  await reader.until({ connection: 'stale' });
  server.tell({ points: 30 });
  await server.until({ length: 31 });
  await startBroker(t, broker.port);
  const { events, gaps, wrong } = await reader.until({ connection: 'live', length: 31 });
  assert.deepEqual([gaps.reduce((a, b) => a + b, events), wrong], [30, 0]);

  reader.tell({ close: true });
  await reader.until({ connection: 'closed', length: 31 });
});

test("nats: a turn beyond the broker's limit is an error, and the reader recovers", async (t) => {
  const { server, join } = await serve(t, 'nats');
  const reader = await join();
  server.tell({ notes: 1, noteLength: 2_000_000 });
  await server.until(({ error }) => /the channel refuses it: .*MAX_PAYLOAD/.test(error));
  await reader.until({ connection: 'stale', noteLength: 0 });
  server.tell({ notes: 1, noteLength: 5 });
  const { errors } = await reader.until({ connection: 'live', noteLength: 5 });
  assert.match(errors[0], /cannot send a turn of \d+ characters/);
});
