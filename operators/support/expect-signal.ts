import { Signal } from '../../src/signals/signal';

export function expectSignal(caller: string, source: unknown): void {
  if (source instanceof Signal) return;
  throw new TypeError(
    `${caller}() expects a signal, but its source is a plain stream. Put hold(initial) before it.`,
  );
}
