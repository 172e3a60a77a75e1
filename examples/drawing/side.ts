import type { Observable } from 'rxjs';
import { createReferee } from './referee';
import { Sheet } from './sheet';
import type { Update } from './types';

/** The updates of one stroke as one side got them, with the referee's verdicts. */
export type Take = readonly (readonly [update: Update, isRight: boolean])[];

export interface Side {
  /** Hands over what it has drawn since it was last asked. */
  cut(): Take;
  /** Shows and counts these strokes, and no others. */
  replay(takes: readonly Take[]): void;
  /** The score, as a sentence. */
  describe(): string;
}

const { format } = new Intl.NumberFormat('en');

/** Judges, counts and draws every update of one model. */
export function showSide(section: Element, updates: Observable<Update>): Side {
  const sheet = new Sheet(section.querySelector('.sheet')!);
  const fits = createReferee();
  const score = { wrong: 0, frames: 0, points: 0 };
  const take: Take[number][] = [];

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

  updates.subscribe((update) => {
    const isRight = fits(update);
    take.push([update, isRight]);
    show(update, isRight);
    showScore();
  });

  return {
    cut: () => take.splice(0),
    replay(takes) {
      sheet.clear();
      score.wrong = score.frames = score.points = 0;
      for (const [update, isRight] of takes.flat()) show(update, isRight);
      showScore();
    },
    describe: () =>
      `${section.querySelector('h2')!.textContent}: ${score.wrong} of ${score.frames} frames wrong.`,
  };
}
