// What a tap writes is merged before the value that passes the tap.
import { map, merge, Subject, tap } from 'rx-lockstep/rxjs';
import { log } from './log.mjs';

const [load, status] = [new Subject(), new Subject()];
merge(
  load.pipe(
    tap(() => status.next('loading')),
    map(() => 'done'),
  ),
  status,
).subscribe(log);
load.next();
