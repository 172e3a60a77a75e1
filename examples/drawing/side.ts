import type { Observable } from 'rxjs';
import { createReferee } from './referee';
import { Sheet } from './sheet';
import type { Update } from './types';

/** The frames of one stroke as one side has got them so far, with the referee's verdicts. */
export type Take = (readonly [update: Update, isRight: boolean])[];

export interface Side {
  /** A stroke begins. Its take fills as its updates arrive, which from a worker is later. */
  expect(): Take;
  /** Shows and counts these strokes, and no others. */
  replay(takes: Iterable<Take>): void;
  /** The score, as a sentence. */
  describe(): string;
}

const { format } = new Intl.NumberFormat('en');

/** Judges, counts and draws every update of one model. */
export function showSide(section: Element, updates: Observable<Update>): Side {
  const sheet = new Sheet(section.querySelector('.sheet')!);
  const fits = createReferee();
  const score = { wrong: 0, frames: 0, points: 0 };
  const expected: Take[] = [];
  let filling: Take = [];
  let shown = new Set<Take>();

  function showScore(): void {
    section.classList.toggle('failing', score.wrong > 0);
    for (const [name, count] of Object.entries(score)) {
      section.querySelector(`[data-count=${name}]`)!.textContent = format(count);
    }
  }

  function show(update: Update, isRight: boolean): void {
    sheet.draw(update, isRight);
    score.frames++;
    if (!isRight) score.wrong++;
    score.points = update.index + update.added.length;
  }

  function replay(takes: Iterable<Take>): void {
    shown = new Set(takes);
    sheet.clear();
    score.wrong = score.frames = score.points = 0;
    for (const [update, isRight] of [...shown].flat()) show(update, isRight);
    showScore();
  }

  updates.subscribe((update) => {
    if (update.index === 0 && update.added.length !== 0) filling = expected.shift() ?? filling;
    const isRight = fits(update);
    filling.push([update, isRight]);
    if (!shown.has(filling)) return;
    show(update, isRight);
    showScore();
  });

  // A canvas keeps the colours that it was drawn in.
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => replay(shown));

  return {
    expect() {
      const take: Take = [];
      expected.push(take);
      shown.add(take);
      return take;
    },
    replay,
    describe: () =>
      `${section.querySelector('h2')!.textContent}: ${score.wrong} of ${score.frames} frames wrong.`,
  };
}
