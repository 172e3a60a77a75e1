// A write is delivered before it returns, whatever earlier turns did.
import { filter, share, Subject } from 'rx-lockstep/rxjs';
import { log } from './log.mjs';

const [bus, replies] = [new Subject(), new Subject()];
bus.pipe(filter((e) => e === 'ping')).subscribe(() => replies.next());
bus.next('ping');
bus.subscribe(log);
replies.pipe(share()).subscribe(() => {
  bus.next('done');
  log('returned');
});
replies.next();
