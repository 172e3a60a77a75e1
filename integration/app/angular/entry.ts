import type { FormControl } from '@angular/forms';
import { reread } from 'rx-lockstep/operators';

// was: combineLatest([control.valueChanges, control.statusChanges]), each with a startWith
export const entryOf = <T>(control: FormControl<T>) =>
  reread(
    [control.valueChanges, control.statusChanges],
    () => [control.value, control.status] as const,
  );
