import { switchMap, take } from 'rxjs';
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

// A screen reader hears the score once a stroke has ended, not at every move.
input.presses.pipe(switchMap(({ end }) => end.pipe(take(1)))).subscribe(() => {
  byId('status').textContent = sides.map((side) => side.describe()).join(' ');
});

function clear(): void {
  input.lift();
  for (const side of sides) side.clear();
  byId('status').textContent = 'The sheets are empty.';
}

byId('clear').addEventListener('click', clear);
for (const [id, script] of Object.entries({ spiral, rosette })) {
  byId(id).addEventListener('click', () => {
    clear();
    input.play(script());
  });
}

offerTrace(byId('trace'), strokes);

input.play(spiral());
