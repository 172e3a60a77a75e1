import { AsyncPipe } from '@angular/common';
import { Component, inject } from '@angular/core';
import { ActivatedRoute, type Params } from '@angular/router';
import { combineLatest, debounceTime, map } from 'rxjs';
import { log } from './log';
import { placeOf } from './place';

const describe = map(([path, query]: readonly [Params, Params]) => `${path['id']} ${query['tab']}`);

@Component({ imports: [AsyncPipe], template: '<h1>{{ late$ | async }}</h1>' })
export class Product {
  private readonly route = inject(ActivatedRoute);
  private readonly pair$ = combineLatest([this.route.params, this.route.queryParams]);
  readonly late$ = this.pair$.pipe(debounceTime(0), describe);

  constructor() {
    log('route', this.pair$.pipe(describe));
    log('route, reread', placeOf(this.route).pipe(describe));
  }
}
