import { Observable } from 'rxjs';
import { reject } from '../support/arguments';
import { TRACKABLE } from './plain';

type Class = abstract new (...args: never) => object;

function refuse(type: Class, reason: string): never {
  throw new TypeError(`trackable() cannot take the class ${type.name}: ${reason}.`);
}

/**
 * Lets models look into the instances of a class and of its subclasses, as into plain objects.
 * It returns the class, and also serves as a decorator.
 *
 * A class with `#private` members, or one that extends a built-in, is refused. An arrow function in
 * a field has the original as its `this`, so its writes are not seen: use a method.
 *
 * @example
 * trackable(Card);
 * const board = model({ cards: [new Card('plan')] });
 */
export function trackable<C extends Class>(type: C): C {
  if (typeof type !== 'function' || !type.prototype) reject('trackable', 'a class', type);
  if (type.prototype instanceof Observable) refuse(type, 'a signal or a stream tracks itself');
  for (let base: Class = type; base.prototype; base = Object.getPrototypeOf(base) as Class) {
    const source = Function.prototype.toString.call(base);
    if (/\[native code\]\s*\}\s*$/.test(source)) {
      refuse(type, `the built-in ${base.name} does not work behind a proxy. Hold one in a field`);
    }
    if (/\bthis\.#/.test(source)) {
      refuse(type, 'a proxy cannot reach #private members. Make them ordinary properties');
    }
  }
  Object.defineProperty(type.prototype, TRACKABLE, { value: true });
  return type;
}
