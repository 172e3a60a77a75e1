import * as rx from 'rx-lockstep/rxjs';
import { Observable } from 'rxjs';
import { rxBuilders } from './rx.mjs';

if (rx.Observable !== Observable) {
  throw new Error(
    'rx-lockstep and the RxJS contestant load two copies of rxjs. Remove the one in bench.',
  );
}

export default rxBuilders(rx);
