import type { Store } from '@ngrx/store';
import { hot } from 'rx-lockstep';
import { combineLatest, map } from 'rx-lockstep/rxjs';
import type { Observable } from 'rxjs';

export interface AppState {
  range: { start: number; end: number };
}

export function lengthOf(store: Store<AppState>): Observable<number> {
  const state$ = hot(store, { replay: 1 });
  const start$ = state$.pipe(map(({ range }) => range.start));
  const end$ = state$.pipe(map(({ range }) => range.end));
  return combineLatest([start$, end$], (start, end) => end - start);
}
