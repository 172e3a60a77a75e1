import { named, toHtml, trace, type Recording } from 'rx-lockstep/inspect';
import type { Observable } from 'rxjs';
import type { Stroke } from './model';

/** One click starts a recording, and the next opens its page. Until the first, nothing is traced. */
export function offerTrace(button: HTMLElement, strokes: Observable<Stroke>): void {
  const idleLabel = button.textContent;
  let recording: Recording | null = null;
  let url = '';
  named('drag')(strokes);

  function start(): void {
    const naming = strokes.subscribe(({ path }) => named('path')(path));
    recording = trace();
    recording.add(naming);
    button.textContent = 'Open the trace';
  }

  function show(finished: Recording): void {
    finished.unsubscribe();
    recording = null;
    button.textContent = idleLabel;
    URL.revokeObjectURL(url);
    url = URL.createObjectURL(new Blob([toHtml(finished)], { type: 'text/html' }));
    window.open(url);
  }

  button.addEventListener('click', () => (recording === null ? start() : show(recording)));
}
