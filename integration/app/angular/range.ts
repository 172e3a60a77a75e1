import { AsyncPipe } from '@angular/common';
import { Component, inject } from '@angular/core';
import { createAction, createReducer, on, Store } from '@ngrx/store';
import { combineLatest } from 'rxjs';
import { map } from 'rxjs/operators';
import { log } from './log';

const shift = createAction('shift');

export const range = createReducer(
  { start: 0, end: 1 },
  on(shift, ({ start, end }) => ({ start: start + 10, end: end + 10 })),
);

/** Two selections of one store, as they are written for RxJS. */
@Component({
  selector: 'app-range',
  imports: [AsyncPipe],
  template: '<button (click)="shift()">from {{ start$ | async }}</button>',
})
export class Range {
  private readonly store = inject<Store<{ range: { start: number; end: number } }>>(Store);
  readonly start$ = this.store.select(({ range }) => range.start);
  readonly end$ = this.store.select(({ range }) => range.end);

  constructor() {
    log('length', combineLatest([this.start$, this.end$]).pipe(map(([start, end]) => end - start)));
  }

  shift(): void {
    this.store.dispatch(shift());
  }
}
