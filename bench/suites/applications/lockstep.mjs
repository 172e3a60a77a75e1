import * as rx from 'rx-lockstep/rxjs';
import { rxBuilders } from './rx.mjs';

export default rxBuilders(rx);
