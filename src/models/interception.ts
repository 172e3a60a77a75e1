/** Puts an accessor in place of a property, to learn of its writes. */
import { ctx } from '../engine/core/context';
import { batch, untracked } from '../signals/batch';
import { StateNode } from '../signals/state';

const PLAIN = { writable: true, enumerable: true, configurable: true };

const interceptions = new WeakMap<object, Map<PropertyKey, Interception>>();

function findDescriptor(object: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  for (; object !== null; object = Object.getPrototypeOf(object) as object | null) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}

function refuse(key: PropertyKey, reason: string): never {
  throw new TypeError(
    `property() cannot intercept "${String(key)}": ${reason}. Pass { poll: milliseconds } instead.`,
  );
}

/** One intercepted property, shared by all who watch it. */
export class Interception {
  readonly state: StateNode<unknown>;
  private watchers = 0;
  /** The object's own property as it would be without us, but for its value. */
  private own: PropertyDescriptor | undefined;
  private readonly accessor: PropertyDescriptor;

  private constructor(
    private readonly object: object,
    private readonly key: PropertyKey,
  ) {
    const own = (this.own = Object.getOwnPropertyDescriptor(object, key));
    const found = findDescriptor(object, key) ?? PLAIN;
    if (!('set' in found ? found.set : found.writable)) refuse(key, 'it is read-only');
    if (own?.configurable === false) refuse(key, 'it is not configurable');
    this.state = new StateNode(untracked(() => Reflect.get(object, key) as unknown));
    this.accessor = {
      ...('set' in found ? this.aroundAccessor(found) : this.aroundData()),
      enumerable: own?.enumerable ?? false,
      configurable: true,
    };
    try {
      Object.defineProperty(object, key, this.accessor);
    } catch {
      refuse(key, 'the object takes no accessor');
    }
  }

  /** Intercepts the property, unless that is done already. Each call needs its `release`. */
  static acquire(object: object, key: PropertyKey): Interception {
    if (typeof key === 'number') key = String(key);
    const byKey = interceptions.get(object) ?? new Map<PropertyKey, Interception>();
    let interception = byKey.get(key);
    if (!interception?.isInPlace()) byKey.set(key, (interception = new Interception(object, key)));
    interceptions.set(object, byKey);
    interception.watchers++;
    return interception;
  }

  release(): void {
    const { object, key, own } = this;
    if (--this.watchers !== 0) return;
    const byKey = interceptions.get(object)!;
    if (byKey.get(key) === this) byKey.delete(key);
    // What the object's owner has since put there stays. So does our accessor on a sealed object.
    if (!this.isInPlace()) return;
    if (own === undefined) Reflect.deleteProperty(object, key);
    else if ('set' in own) Reflect.defineProperty(object, key, own);
    else Reflect.defineProperty(object, key, { ...own, value: this.state.peek() });
  }

  private isInPlace(): boolean {
    return Object.getOwnPropertyDescriptor(this.object, this.key)?.set === this.accessor.set;
  }

  private aroundAccessor({ get, set }: PropertyDescriptor): PropertyDescriptor {
    const { object, state } = this;
    const read = (): unknown => untracked(() => get?.call(object) as unknown);
    return {
      get,
      set(this: object, value: unknown): void {
        batch(() => {
          if (ctx.undo !== null) {
            const before = untracked(() => get?.call(this) as unknown);
            ctx.undo.push(() => set!.call(this, before));
          }
          set!.call(this, value);
          // A setter may clamp or convert what it is given.
          state.next(read());
        });
      },
    };
  }

  private aroundData(): PropertyDescriptor {
    const { object, key, state } = this;
    const self = this;
    return {
      get(this: object): unknown {
        if (self.own !== undefined) return state.peek();
        return Reflect.get((Object.getPrototypeOf(object) as object | null) ?? {}, key, this);
      },
      set(this: object, value: unknown): void {
        if (Object.prototype.isPrototypeOf.call(object, this)) {
          Object.defineProperty(this, key, { ...PLAIN, value });
          return;
        }
        if (self.own === undefined) {
          // The first write makes an inherited or absent property the object's own.
          ctx.undo?.push(() => self.setOwn(undefined));
          self.setOwn(PLAIN);
        }
        state.next(value);
      },
    };
  }

  private setOwn(own: PropertyDescriptor | undefined): void {
    this.own = own;
    Reflect.defineProperty(this.object, this.key, { enumerable: own !== undefined });
  }
}
