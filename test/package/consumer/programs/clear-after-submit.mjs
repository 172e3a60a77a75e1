// A later subscriber clears the text only after it has been sent.
import { BehaviorSubject, Subject, withLatestFrom } from 'rx-lockstep/rxjs';
import { log } from './log.mjs';

const [submit, text] = [new Subject(), new BehaviorSubject('')];
submit.pipe(withLatestFrom(text, (_, t) => t)).subscribe(log);
submit.subscribe(() => text.next(''));
for (const t of ['hi', 'there', 'you']) {
  text.next(t);
  submit.next();
}
