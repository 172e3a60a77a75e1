// Tools that wrap, copy or patch subjects, each on RxJS and on the drop-in.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { nextTick, reactive, ref, watchEffect } from 'vue';

const require = createRequire(import.meta.url);

function compare(title: string, program: (rx: typeof stock, log: unknown[]) => unknown) {
  test(title, async () => {
    const [wanted, got]: unknown[][] = [[], []];
    await program(stock, wanted);
    await program(lockstep, got);
    assert.ok(wanted.length > 1);
    assert.deepEqual(got, wanted);
  });
}

compare("a subject in Vue's reactive, written in a watchEffect", async (rx, log) => {
  const page = ref(1);
  const view = reactive({ pages: new rx.BehaviorSubject(0), subscriptions: new rx.Subscription() });
  const doubled = view.pages.pipe(rx.switchMap((n) => [n * 2]));
  view.subscriptions.add(doubled.subscribe((n) => log.push(n)));
  const stops = [
    watchEffect(() => view.pages.next(page.value)),
    watchEffect(() => log.push(`shows ${view.pages.value}`)),
  ];
  for (const next of [2, 3]) {
    page.value = next;
    await nextTick();
  }
  view.subscriptions.unsubscribe();
  log.push(view.pages.observed);
  stops.forEach((stop) => stop());
});

compare("lodash's cloneDeep", (rx, log) => {
  const { cloneDeep } = require('lodash');
  const original = { count: new rx.BehaviorSubject(1), last: new rx.ReplaySubject<number>(2) };
  original.last.next(1);
  const clone: typeof original = cloneDeep(original);
  for (const each of [clone, original])
    rx.merge(each.count, each.last).subscribe((n) => log.push(n));
  clone.count.next(2);
  clone.last.next(3);
  log.push(original.count.value, clone.count.value);
});
