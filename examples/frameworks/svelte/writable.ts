import type { State } from 'rx-lockstep';
import type { Writable } from 'svelte/store';

export function toWritable<T>(source: State<T>): Writable<T> {
  return {
    set: (value) => source.next(value),
    update: (fn) => source.update(fn),
    subscribe(run) {
      const subscription = source.subscribe(run);
      return () => subscription.unsubscribe();
    },
  };
}
