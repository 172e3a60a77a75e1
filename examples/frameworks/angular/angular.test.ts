import { host } from '../dom';
import '@angular/compiler';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { provideZonelessChangeDetection } from '@angular/core';
import { bootstrapApplication, createApplication } from '@angular/platform-browser';
import { createAction, createReducer, on, provideStore, Store } from '@ngrx/store';
import { assertNoLeaks, recordTurns } from 'rx-lockstep/testing';
import { combineLatest } from 'rxjs';
import { Cart, quantity } from './cart';
import { lengthOf, type AppState } from './range';

test('the async pipe and toSignal show a signal, and end with the component', () =>
  assertNoLeaks(async () => {
    const page = host('app-cart');
    const app = await bootstrapApplication(Cart, { providers: [provideZonelessChangeDetection()] });
    assert.equal(page.textContent, '1 for 5');
    quantity.value = 3;
    await app.whenStable();
    assert.equal(page.textContent, '3 for 15');
    app.destroy();
  }));

test('two selections of an NgRx store glitch, and through hot they do not', async () => {
  const shift = createAction('shift');
  const range = createReducer(
    { start: 0, end: 1 },
    on(shift, ({ start, end }) => ({ start: start + 10, end: end + 10 })),
  );
  const app = await createApplication({
    providers: [provideZonelessChangeDetection(), provideStore({ range })],
  });
  const store = app.injector.get<Store<AppState>>(Store);
  const start$ = store.select((s) => s.range.start);
  const end$ = store.select((s) => s.range.end);
  const stock = recordTurns(combineLatest([start$, end$], (start, end) => end - start));
  const ours = recordTurns(lengthOf(store));
  store.dispatch(shift());
  assert.deepEqual(stock.turns.flat(), [1, -9, 1]);
  assert.deepEqual(ours.turns, [[1], [1]]);
  app.destroy();
});
