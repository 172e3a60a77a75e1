import { switchMap, take } from 'rxjs';
import { historyOf } from './history';
import { inputOf } from './input';
import { strokesOf, updatesOf } from './model';
import { rosette, spiral } from './scripts';
import { showSide } from './side';
import { stockUpdatesOf } from './stock-model';
import { offerTrace } from './tracing';

const byId = (id: string): HTMLElement => document.getElementById(id)!;

const input = inputOf([...document.querySelectorAll('.sheet')]);
const strokes = strokesOf(input.presses);
const sides = [
  showSide(byId('stock'), stockUpdatesOf(input.presses)),
  showSide(byId('lockstep'), updatesOf(strokes)),
];

const history = historyOf(sides);

// A screen reader hears the score once a stroke has ended, not at every move.
input.presses.pipe(switchMap(({ end }) => end.pipe(take(1)))).subscribe((ending) => {
  history.finish(ending);
  byId('status').textContent = sides.map((side) => side.describe()).join(' ');
});

function clear(): void {
  input.lift();
  history.clear();
  byId('status').textContent = 'The sheets are empty.';
}

/** A stroke in hand is finished first, so it is the one that an undo takes back. */
function travel(way: 'undo' | 'redo'): void {
  input.lift();
  if (history[way]()) byId('status').textContent = `Strokes on the sheets: ${history.count()}.`;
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
