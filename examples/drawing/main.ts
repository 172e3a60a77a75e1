import {
  exhaustMap,
  first,
  map,
  of,
  Subject,
  switchAll,
  switchMap,
  take,
  timer,
  type Observable,
} from 'rxjs';
import { historyOf } from './history';
import { inputOf } from './input';
import { strokesOf, updatesOf } from './model';
import { rosette, spiral } from './scripts';
import { showSide } from './side';
import { stockUpdatesOf } from './stock-model';
import { offerTrace } from './tracing';
import { workerModelOf } from './worker-model';

const byId = (id: string): HTMLElement => document.getElementById(id)!;

const input = inputOf([...document.querySelectorAll('.sheet')]);

// It subscribes before the models do, so that each side expects a stroke before it gets one.
const endings = input.presses.pipe(
  exhaustMap(({ end }) => {
    history.begin();
    return end.pipe(take(1));
  }),
);
endings.subscribe((ending) => {
  history.finish(ending);
  announcements.next(score);
});

const strokes = strokesOf(input.presses);
const worker = workerModelOf(input.presses);
const sides = [
  showSide(byId('stock'), stockUpdatesOf(input.presses)),
  showSide(byId('lockstep'), updatesOf(strokes)),
  showSide(byId('worker'), worker.updates),
];
const history = historyOf(sides);

worker.unanswered.subscribe((count) => (byId('worker').ariaBusy = String(count > 0)));

// A screen reader hears the score once a stroke has ended on every sheet, not at every move.
const score = timer(0).pipe(
  switchMap(() => worker.unanswered),
  first((count) => count === 0),
  map(() => sides.map((side) => side.describe()).join(' ')),
);
const announcements = new Subject<Observable<string>>();
announcements.pipe(switchAll()).subscribe((text) => (byId('status').textContent = text));

function clear(): void {
  input.lift();
  history.clear();
  announcements.next(of('The sheets are empty.'));
}

/** A stroke in hand is finished first, so it is the one that an undo takes back. */
function travel(way: 'undo' | 'redo'): void {
  input.lift();
  if (history[way]()) announcements.next(of(`Strokes on the sheets: ${history.count()}.`));
}

for (const [way, can] of [
  ['undo', history.canUndo],
  ['redo', history.canRedo],
] as const) {
  byId(way).addEventListener('click', () => travel(way));
  // Not `disabled`, which would take the focus away at the last step.
  can.subscribe((is) => (byId(way).ariaDisabled = String(!is)));
}

addEventListener('keydown', (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  travel(key === 'y' || event.shiftKey ? 'redo' : 'undo');
});

byId('clear').addEventListener('click', clear);
for (const [id, script] of Object.entries({ spiral, rosette })) {
  byId(id).addEventListener('click', () => {
    clear();
    input.play(script());
  });
}

offerTrace(byId('trace'), strokes);

input.play(spiral());
