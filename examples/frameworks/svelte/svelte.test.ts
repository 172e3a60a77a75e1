import { host, type } from '../dom';
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { derived, state } from 'rx-lockstep';
import { assertNoLeaks } from 'rx-lockstep/testing';
import { flushSync, mount, unmount, type Component } from 'svelte';
import { compile } from 'svelte/compiler';
import { get } from 'svelte/store';
import { toWritable } from './writable';

async function load(name: string): Promise<Component<Record<string, unknown>>> {
  const source = readFileSync(new URL(`${name}.svelte`, import.meta.url), 'utf8');
  const compiled = new URL(`../node_modules/.cache/${name}.mjs`, import.meta.url);
  mkdirSync(new URL('.', compiled), { recursive: true });
  writeFileSync(compiled, compile(source, { name }).js.code);
  return (await import(compiled.href)).default;
}

test('$signal reads a signal as it is, and bind: writes through toWritable', async () => {
  const Greeting = await load('Greeting');
  const name = state('world');
  const greeting = derived(() => `Hello, ${name.value}`);
  await assertNoLeaks(async () => {
    const page = host();
    const app = mount(Greeting, { target: page, props: { name: toWritable(name), greeting } });
    const shown = () => [page.querySelector('input')!.value, page.querySelector('p')!.textContent];
    flushSync();
    assert.deepEqual(shown(), ['world', 'Hello, world']);
    flushSync(() => name.next('moon'));
    assert.deepEqual(shown(), ['moon', 'Hello, moon']);
    flushSync(() => type(page, 'sun'));
    assert.deepEqual([name.value, ...shown()], ['sun', 'sun', 'Hello, sun']);
    await unmount(app);
  });
});

test("toWritable serves svelte/store's helpers", () => {
  const store = toWritable(state(1));
  store.update((n) => n + 1);
  assert.equal(
    assertNoLeaks(() => get(store)),
    2,
  );
});
