import { Subscription } from 'rxjs';
import { batch } from '../src/signals/batch';
import { expectFunction, reject } from '../src/support/arguments';

type Method = (...args: never[]) => unknown;
type MethodName<T> = { [K in keyof T]-?: T[K] extends Method ? K : never }[keyof T];

/**
 * Joins the writes of a library's method: until the subscription ends, each call of it is one
 * `batch`, whoever makes the call. The subjects' subscribers then run when the method has finished.
 *
 * @param target An instance, or a prototype for all of its instances.
 * @example
 * batchCalls(control, 'updateValueAndValidity');
 * combineLatest([control.valueChanges, control.statusChanges]).subscribe(save);
 */
export function batchCalls<T extends object>(target: T, name: MethodName<T>): Subscription {
  if (Object(target) !== target) reject('batchCalls', 'an object', target);
  expectFunction('batchCalls', target[name], `${String(name)} to be a method`);
  const method = target[name] as Method;
  const own = Object.getOwnPropertyDescriptor(target, name);
  const subscription = new Subscription(() => {
    // If somebody has wrapped it since, it stays in their chain and only passes calls on.
    if (target[name] !== batched) return;
    if (own) Object.defineProperty(target, name, own);
    else delete target[name];
  });
  function batched(this: unknown, ...args: never[]): unknown {
    const call = (): unknown => method.apply(this, args);
    return subscription.closed ? call() : batch(call);
  }
  const descriptor = { value: batched, writable: true, ...(own ? {} : { configurable: true }) };
  if (Reflect.defineProperty(target, name, descriptor)) return subscription;
  throw new TypeError(`batchCalls() cannot replace ${String(name)}: the object does not allow it.`);
}
