// The second patch made during a replay sees the first.
import { BehaviorSubject, of, shareReplay, take, withLatestFrom } from 'rx-lockstep/rxjs';
import { log } from './log.mjs';

const state = new BehaviorSubject({});
const view = state.pipe(shareReplay(1));
const patch = (p) =>
  of(p)
    .pipe(withLatestFrom(state))
    .subscribe(([p, s]) => state.next({ ...s, ...p }));
view.pipe(take(1)).subscribe(() => {
  patch({ a: 1 });
  patch({ b: 2 });
});
log(state.value);
