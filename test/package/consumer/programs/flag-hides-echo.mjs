// A flag around a write to its own source is still set when the echo comes.
import { BehaviorSubject, skip } from 'rx-lockstep/rxjs';
import { log } from './log.mjs';

const text = new BehaviorSubject('');
let own = false;
text.pipe(skip(1)).subscribe((v) => {
  log(v);
  if (own) return;
  own = true;
  text.next(v.trim());
  own = false;
});
text.next(' a ');
