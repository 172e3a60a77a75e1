import { derived, state } from 'rx-lockstep';
import { useValue } from 'rx-lockstep/react';

export const count = state(1);
const double = derived(() => count.value * 2);

export function Counter() {
  return (
    <button onClick={() => count.update((n) => n + 1)}>
      {useValue(count)} × 2 = {useValue(double)}
    </button>
  );
}
