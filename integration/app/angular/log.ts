import type { Observable } from 'rxjs';

const seen: Record<string, unknown[]> = {};
Object.assign(window, { seen });

/** Keeps a stream's values where the test can read them. */
export function log(name: string, source: Observable<unknown>): void {
  seen[name] = [];
  source.subscribe((value) => seen[name].push(value));
}
