import { AsyncPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { derived, state } from 'rx-lockstep';

export const quantity = state(1);
const total = derived(() => quantity.value * 5);

@Component({
  selector: 'app-cart',
  imports: [AsyncPipe],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '{{ quantity | async }} for {{ total() }}',
})
export class Cart {
  readonly quantity = quantity;
  readonly total = toSignal(total, { requireSync: true });
}
