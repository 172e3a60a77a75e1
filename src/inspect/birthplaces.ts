/** Where the states, held streams, subjects and subscribers of a recording were made. */
import { filter, Observable, Subject, Subscriber } from 'rxjs';
import { DerivedNode } from '../signals/derived';
import { SignalNode } from '../signals/signal-node';
import { CallSite } from './call-site';
import type { Tracer } from './tracer';

/** A constructor cannot be wrapped as a method can, so each calls this one method. */
const births = { note(_node: object): void {} };
let recordings = 0;
let restore = (): void => {};

/** Makes the constructors call `births.note`, and returns what undoes that. */
function watchConstructors(): () => void {
  const Base = Object.getPrototypeOf(SignalNode) as new () => object;
  function intercepted(_: unknown, args: unknown[], type: typeof Base): object {
    const node = Reflect.construct(Base, args, type) as object;
    // A derivation goes by its function.
    if (!(node instanceof DerivedNode)) births.note(node);
    return node;
  }
  Object.setPrototypeOf(SignalNode, new Proxy(Base, { construct: intercepted }));
  // What `pipe` makes of a subject is a `Subject` too, but no node.
  const lifted: unknown = Object.getPrototypeOf(new Subject().pipe(filter(Boolean)));
  // The constructor of every subject, ours or stock, assigns this field last.
  Object.defineProperty(Subject.prototype, 'thrownError', {
    configurable: true,
    set: function intercepted(this: object, value: unknown): void {
      const field = { value, writable: true, enumerable: true, configurable: true };
      Object.defineProperty(this, 'thrownError', field);
      if (Object.getPrototypeOf(this) !== lifted) births.note(this);
    },
  });
  return () => {
    Object.setPrototypeOf(SignalNode, Base);
    Reflect.deleteProperty(Subject.prototype, 'thrownError');
  };
}

export function followBirths(tracer: Tracer): void {
  const { directory } = tracer.journal;
  if (recordings++ === 0) restore = watchConstructors();
  tracer.listen(births, 'note', (_, [node]: [object], proceed) => {
    directory.noteBirth(node, new CallSite('node').find());
    return proceed();
  });
  tracer.listen(Observable.prototype, 'subscribe', (_, [observer]: [unknown], proceed) => {
    const subscriber = proceed() as object;
    const isNew = !(observer instanceof Subscriber);
    if (isNew) directory.noteBirth(subscriber, new CallSite('subscription').find());
    return subscriber;
  });
  tracer.add(() => {
    if (--recordings === 0) restore();
  });
}
