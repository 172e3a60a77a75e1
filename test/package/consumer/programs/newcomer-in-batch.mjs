// A join made inside a batch sees a held stream in step with its source.
import { batch } from 'rx-lockstep';
import { hold } from 'rx-lockstep/operators';
import { BehaviorSubject, combineLatest } from 'rx-lockstep/rxjs';
import { log } from './log.mjs';

const n = new BehaviorSubject(0);
const held = n.pipe(hold());
batch(() => {
  n.next(1);
  combineLatest([held, n]).subscribe(log);
});
