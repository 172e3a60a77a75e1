// The engine's subscribers are made and ended by code of its own, which has to do what RxJS's does.
import fc from 'fast-check';
import { Subscriber, Subscription } from 'rxjs';
import { addChild, addFinalizer, LeanSubscriber } from '../../src/engine/streams/lean-subscriber';
import { settings } from '../properties/settings';

const add = (parent, child) => parent.add(child);
const stock = { Class: Subscriber, addChild: add, addFinalizer: add };
const lean = { Class: LeanSubscriber, addChild, addFinalizer };

const KINDS = [
  'chain',
  'child',
  'stock',
  'finalizer',
  'thrower',
  'ender',
  'adopt',
  'remove',
  'end',
];
const steps = fc.array(fc.tuple(fc.constantFrom(...KINDS), fc.nat(), fc.nat()), {
  size: 'max',
  maxLength: 25,
});

/** What runs, what is thrown, and every field of every subscriber after each step. */
function play({ Class, addChild, addFinalizer }, program) {
  const all: any[] = [new Class()];
  const log = [];
  const nameOf = (field) => {
    if (Array.isArray(field)) return field.map(nameOf);
    // Where RxJS has an observer that does nothing, ours have none.
    if (field?.closed && !(field instanceof Subscription)) return null;
    return all.includes(field) ? `#${all.indexOf(field)}` : typeof field === 'function' || field;
  };
  for (const [at, [kind, i, j]] of program.entries()) {
    const [one, other] = [all[i % all.length], all[j % all.length]];
    const fail = () => {
      throw new Error(`thrown ${at}`);
    };
    const actions = {
      chain: () => all.push(new Class(one)),
      child: () => addChild(one, all[all.push(new Class()) - 1]),
      stock: () => all.push(new Subscriber(one)),
      finalizer: () => addFinalizer(one, () => log.push(at)),
      thrower: () => addFinalizer(one, fail),
      ender: () => addFinalizer(one, () => other.unsubscribe()),
      adopt: () => one.add(other),
      remove: () => one.remove(other),
      end: () => one.unsubscribe(),
    };
    try {
      actions[kind]();
    } catch (error) {
      log.push(error.name, error.message);
    }
    log.push(
      all.map((each) =>
        Object.entries(each)
          .filter(([key]) => key !== 'destination' || !each.closed)
          .map(([key, field]) => [key, nameOf(field)]),
      ),
    );
  }
  return log;
}

test('a lean subscriber has the fields, the order of teardown and the errors of a stock one', () => {
  const property = fc.property(steps, (program) => {
    expect(JSON.stringify(play(lean, program))).toBe(JSON.stringify(play(stock, program)));
  });
  fc.assert(property, settings(300));
});

test.each(['add', 'unsubscribe'] as const)('a spy on %s hears of it', (method) => {
  const spy = jest.spyOn(Subscription.prototype, method);
  try {
    new LeanSubscriber(new Subscriber()).unsubscribe();
    expect(spy).toHaveBeenCalledTimes(1);
  } finally {
    spy.mockRestore();
  }
});
