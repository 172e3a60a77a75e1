import { Component } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { FormControl, FormGroup, ReactiveFormsModule, Validators } from '@angular/forms';
import { batchCalls } from 'rx-lockstep/operators';
import { combineLatest, map, startWith, timer, type Observable } from 'rxjs';
import { entryOf } from './entry';
import { log } from './log';

const describe = map((parts: readonly unknown[]) => parts.join(' '));
const required = () => new FormControl('', { nonNullable: true, validators: Validators.required });

const pairOf = (control: FormControl<string>, owner: FormControl | FormGroup): Observable<string> =>
  combineLatest([
    control.valueChanges.pipe(startWith(control.value)),
    owner.statusChanges.pipe(startWith(owner.status)),
  ]).pipe(describe);

@Component({
  selector: 'app-field',
  imports: [ReactiveFormsModule],
  template: `
    <input id="name" [formControl]="name" />
    <input id="city" [formControl]="city" />
    <input id="login" [formControl]="login" />
    <output>{{ loginStatus() }}</output>
  `,
})
export class Field {
  readonly name = required();
  readonly city = required();
  readonly login = required();
  readonly loginStatus = toSignal(this.login.statusChanges);

  constructor() {
    log('control', pairOf(this.name, this.name));
    log('control, reread', entryOf(this.name).pipe(describe));

    const address = new FormGroup({ city: this.city });
    batchCalls(this.city, 'updateValueAndValidity');
    log('control, batched', pairOf(this.city, this.city));
    log('control and group, batched', pairOf(this.city, address));

    this.login.addAsyncValidators(() => timer(10).pipe(map(() => null)));
    log('async validator, reread', entryOf(this.login).pipe(describe));
  }
}
