// Runs in a Web Worker: it keeps the path, and computes its box.
import { StateList } from 'rx-lockstep';
import { bounds, type Point } from 'rx-lockstep/operators';
import { expose, mirror } from 'rx-lockstep/remote';
import type { Observable } from 'rxjs';
import type { Edit } from './types';

const path = new StateList<Point>();
const served = { path, box: path.pipe(bounds()) };
export type Served = typeof served;

// It listens before it serves, so a page that has its twins knows that no edit will be lost.
const { edits } = await mirror<{ edits: Observable<Edit> }>(self);
edits.subscribe(({ clears, added }) => (clears ? path.replace(added) : path.push(...added)));
expose(self, served);
