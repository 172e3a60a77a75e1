import * as rx from 'rxjs';
import { rxBuilders } from './rx.mjs';

export default rxBuilders(rx);
