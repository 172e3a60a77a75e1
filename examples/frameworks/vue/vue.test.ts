import { host, type } from '../dom';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { derived, state } from 'rx-lockstep';
import { assertNoLeaks } from 'rx-lockstep/testing';
import { createApp, nextTick, onUpdated } from 'vue';
import { useSignal, useState } from './use-signal';

test('a template reads and writes signals, renders once a turn, and lets go', () =>
  assertNoLeaks(async () => {
    const name = state('world');
    const greeting = derived(() => `Hello, ${name.value}`);
    let updates = 0;
    const app = createApp({
      setup() {
        onUpdated(() => updates++);
        return { name: useState(name), greeting: useSignal(greeting) };
      },
      template: '<input v-model="name">{{ greeting }}',
    });
    const page = host();
    const shown = () => [page.querySelector('input')!.value, page.textContent, updates];
    app.mount(page);
    assert.deepEqual(shown(), ['world', 'Hello, world', 0]);
    name.value = 'moon';
    await nextTick();
    assert.deepEqual(shown(), ['moon', 'Hello, moon', 1]);
    type(page, 'sun');
    await nextTick();
    assert.deepEqual([name.value, ...shown()], ['sun', 'sun', 'Hello, sun', 2]);
    app.unmount();
  }));
