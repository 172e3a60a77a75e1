import type { Observable } from 'rxjs';
import { createReferee } from './referee';
import { Sheet } from './sheet';
import type { Update } from './types';

export interface Side {
  clear(): void;
  /** The score, as a sentence. */
  describe(): string;
}

const { format } = new Intl.NumberFormat('en');

/** Judges, counts and draws every update of one model. */
export function showSide(section: Element, updates: Observable<Update>): Side {
  const sheet = new Sheet(section.querySelector('.sheet')!);
  const fits = createReferee();
  const score = { wrong: 0, frames: 0, points: 0 };

  function showScore(): void {
    section.classList.toggle('failing', score.wrong > 0);
    for (const [name, count] of Object.entries(score)) {
      section.querySelector(`[data-count=${name}]`)!.textContent = format(count);
    }
  }

  updates.subscribe((update) => {
    const isRight = fits(update);
    sheet.draw(update, isRight);
    score.frames++;
    if (!isRight) score.wrong++;
    score.points = update.index + update.added.length;
    showScore();
  });

  return {
    clear() {
      sheet.clear();
      score.wrong = score.frames = score.points = 0;
      showScore();
    },
    describe: () =>
      `${section.querySelector('h2')!.textContent}: ${score.wrong} of ${score.frames} frames wrong.`,
  };
}
