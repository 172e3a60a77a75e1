import { Subscription } from 'rxjs';
import { ctx } from '../engine/core/context';
import { currentOwner } from '../engine/core/owner';
import { untracked } from '../signals/batch';
import { Signal } from '../signals/signal';
import { StateNode, type State } from '../signals/state';
import type { BehaviorSubject } from '../streams/behavior-subject';
import { expectFunction, expectOptions, reject } from '../support/arguments';
import { dispose, type Usable } from '../engine/core/dispose';
import { transaction } from './transaction';

type Writable<T> = State<T> | BehaviorSubject<T>;

/** One direction of a link. */
interface Arrow {
  readonly link: Subscription;
  readonly target: Side;
  convert(value: unknown): unknown;
}

export const sides = new WeakMap<object, Side>();
/** The two states of each link. */
export const linked = new WeakMap<object, readonly object[]>();

/** A linked state. While it has a link, its `next` is replaced by one that writes the others too. */
export class Side {
  readonly arrows = new Set<Arrow>();
  /** Its `next`, if that is its own. An inherited one is looked up each time: a trace may wrap it. */
  private readonly next: ((value: unknown) => void) | null;
  private readonly ownNext: PropertyDescriptor | undefined;
  private readonly hook = (value: unknown): void =>
    atomically(() => {
      if (this.write(value)) spread(new Set([this]));
    });

  private constructor(readonly signal: Writable<unknown>) {
    this.next = Object.hasOwn(signal, 'next') ? signal.next : null;
    this.ownNext = Object.getOwnPropertyDescriptor(signal, 'next');
    Object.defineProperty(signal, 'next', { value: this.hook, configurable: true, writable: true });
    sides.set(signal, this);
  }

  static of(signal: Writable<unknown>): Side {
    return sides.get(signal) ?? new Side(signal);
  }

  /** A subject that has ended neither leads nor follows. */
  get ended(): boolean {
    return (this.signal as { isStopped?: boolean }).isStopped === true;
  }

  /** Writes this side alone. Returns whether that was a change, as any write to a subject is. */
  write(value: unknown): boolean {
    const { signal } = this;
    const before = signal instanceof StateNode && signal.version;
    (this.next ?? (Object.getPrototypeOf(signal) as typeof signal).next).call(signal, value);
    return signal instanceof StateNode ? signal.version !== before : !this.ended;
  }

  /** Writes the target of `arrow`. It is a method so that a trace can wrap it. */
  carry({ target, convert }: Arrow): boolean {
    return target.write(convert(this.signal.peek()));
  }

  remove(arrow: Arrow): void {
    const { signal, arrows, ownNext } = this;
    arrows.delete(arrow);
    // If something has wrapped the hook since, it has to stay.
    if (arrows.size !== 0 || signal.next !== this.hook) return;
    sides.delete(signal);
    if (ownNext === undefined) Reflect.deleteProperty(signal, 'next');
    else Object.defineProperty(signal, 'next', ownNext);
  }
}

function atomically(writes: () => void): void {
  transaction(() => untracked(writes));
}

/** Carries the changes outwards, nearest side first. No side is written twice, so rings end. */
function spread(changed: Set<Side>, written = new Set(changed)): void {
  for (const side of changed) {
    for (const arrow of side.arrows) {
      const { target } = arrow;
      if (written.has(target) || target.ended) continue;
      written.add(target);
      if (side.carry(arrow)) changed.add(target);
    }
  }
}

function expectWritable(value: unknown): void {
  if (value instanceof Signal && typeof (value as State<unknown>).next === 'function') return;
  if (value instanceof Signal) {
    throw new TypeError(
      'link() expects two states, but got a signal that has no next(). Link the state that it follows from.',
    );
  }
  reject('link', 'two states, or BehaviorSubjects from rx-lockstep', value);
}

/**
 * Makes two states follow each other, starting with `b = to(a)`. A write changes both in one turn,
 * and never rewrites the side that was written. If a converter throws, neither side changes.
 *
 * - Both sides can be read at once inside a batch.
 * - In a chain or a ring of links, a write spreads to the nearest sides first, writes each once,
 *   and stops at a state that does not change.
 * - Converters run untracked, and the writer gets their errors.
 * - A subject that has completed or failed drops out. A `next` that was bound before the link was
 *   made bypasses it.
 *
 * @example
 * link(celsius, fahrenheit, { to: (c) => c * 1.8 + 32, from: (f) => (f - 32) / 1.8 });
 */
export function link<A, B>(
  a: Writable<A>,
  b: Writable<B>,
  converters: { to: (a: A) => NoInfer<B>; from: (b: B) => NoInfer<A> },
): Subscription & Usable {
  expectWritable(a);
  expectWritable(b);
  if (Object.is(a, b)) throw new TypeError('link() got one state twice. Pass two states.');
  expectOptions('link', converters, {});
  const { to, from } = converters;
  expectFunction('link', to, 'a function as to');
  expectFunction('link', from, 'a function as from');

  const left = Side.of(a as Writable<unknown>);
  const right = Side.of(b as Writable<unknown>);
  const subscription = new Subscription(() => {
    left.remove(forth);
    right.remove(back);
    linked.set(subscription, []);
  });
  const forth: Arrow = { link: subscription, target: right, convert: to };
  const back: Arrow = { link: subscription, target: left, convert: from };
  left.arrows.add(forth);
  right.arrows.add(back);
  linked.set(subscription, [a, b]);
  const end = (): void => subscription.unsubscribe();
  currentOwner()?.adopt(subscription);
  // A failed transaction takes back the first write, which would leave the sides out of step.
  ctx.undo?.push(end);
  try {
    atomically(() => {
      if (subscription.closed || right.ended || !left.carry(forth)) return;
      spread(new Set([right]), new Set([left, right]));
    });
  } catch (error) {
    end();
    throw error;
  }
  return Object.assign(subscription, { [dispose]: end });
}
