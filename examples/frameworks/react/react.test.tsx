import { host } from '../dom';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { act, Component, StrictMode, useLayoutEffect, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import {
  batch,
  BehaviorSubject,
  derived,
  effect,
  scope,
  state,
  StateList,
  StateMap,
  type Signal,
} from 'rx-lockstep';
import { useValue } from 'rx-lockstep/react';
import { assertNoLeaks } from 'rx-lockstep/testing';
import { BehaviorSubject as StockBehaviorSubject } from 'rxjs';
import { count, Counter } from './counter';

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });

const run = (work: () => unknown) => act(() => void work());

function mount(ui: ReactNode) {
  const page = host();
  const root = createRoot(page, { onCaughtError() {} });
  run(() => root.render(ui));
  return { page, root };
}

function Show({ of, renders }: { of: Signal<unknown>; renders?: string[] }) {
  const text = String(useValue(of));
  renders?.push(text);
  return text;
}

class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  state: { error?: Error } = {};
  static getDerivedStateFromError = (error: Error) => ({ error });
  render() {
    return this.state.error?.message ?? this.props.children;
  }
}

function squareRoot() {
  const n = state(4);
  const root = derived(() => {
    if (n.value < 0) throw new Error('negative');
    return Math.sqrt(n.value);
  });
  return {
    n,
    ui: (key = 0) => (
      <Boundary key={key}>
        <Show of={root} />
      </Boundary>
    ),
  };
}

test('under StrictMode it follows the signal, and leaves nothing behind', (t) => {
  const warnings = t.mock.method(console, 'error');
  assertNoLeaks(() => {
    const { page, root } = mount(
      <StrictMode>
        <Counter />
      </StrictMode>,
    );
    run(() => page.querySelector('button')!.click());
    assert.equal(page.textContent, '2 × 2 = 4');
    run(() => count.next(5));
    assert.equal(page.textContent, '5 × 2 = 10');
    run(() => root.unmount());
  });
  assert.equal(warnings.mock.callCount(), 0);
});

test('a turn renders once, and not at all if the value is the same', () => {
  const [a, b] = [state(1), state(1)];
  const sum = derived(() => a.value + b.value);
  const [renders, sums]: string[][] = [[], []];
  function All() {
    renders.push(`${useValue(a)}+${useValue(b)}=${useValue(sum)}`);
    return null;
  }
  mount(
    <>
      <All />
      <Show of={sum} renders={sums} />
    </>,
  );
  run(() => a.next(2));
  run(() => batch(() => [a.next(1), b.next(2)]));
  assert.deepEqual(renders, ['1+1=2', '2+1=3', '1+2=3']);
  assert.deepEqual(sums, ['2', '3']);
});

test('a write between the render and the subscription is not missed', () => {
  const n = state(0);
  function Writer() {
    useLayoutEffect(() => n.next(1), []);
    return <Show of={n} />;
  }
  assert.equal(mount(<Writer />).page.textContent, '1');
});

test('the server renders without subscribing, and hydration takes over', () => {
  const n = state(1);
  const ui = (
    <p>
      <Show of={derived(() => [n.value, n.value * 2])} />
    </p>
  );
  const page = host();
  page.innerHTML = assertNoLeaks(() => renderToString(ui));
  assert.equal(page.innerHTML, '<p>1,2</p>');
  const served = page.firstChild;
  const errors: unknown[] = [];
  run(() => hydrateRoot(page, ui, { onRecoverableError: (error) => errors.push(error) }));
  run(() => n.next(2));
  assert.deepEqual([page.textContent, page.firstChild === served, errors], ['2,4', true, []]);
});

test('getServerValue hydrates a signal that has changed since the server rendered', () => {
  const theme = state('light');
  const Theme = () => <p>{useValue(theme, () => 'light')}</p>;
  const page = host();
  page.innerHTML = renderToString(<Theme />);
  theme.next('dark');
  const errors: unknown[] = [];
  run(() => hydrateRoot(page, <Theme />, { onRecoverableError: (error) => errors.push(error) }));
  assert.deepEqual([page.textContent, errors], ['dark', []]);
});

test("a derivation's error goes to the boundary, not to the writer; a reset recovers", () => {
  const { n, ui } = squareRoot();
  const { page, root } = mount(ui());
  run(() => n.next(-1));
  assert.equal(page.textContent, 'negative');
  run(() => n.next(9));
  run(() => root.render(ui(1)));
  run(() => n.next(16));
  assert.equal(page.textContent, '4');
});

test('a derivation that recovers before the render stays connected', () => {
  const { n, ui } = squareRoot();
  const { page } = mount(ui());
  run(() => [n.next(-1), n.next(9)]);
  assert.equal(page.textContent, '3');
  run(() => n.next(16));
  assert.equal(page.textContent, '4');
});

test('a swapped signal shows at once, and the old one is let go', () => {
  const [a, b] = [state('a'), state('b')];
  const first = derived(() => (reads++, a.value));
  let reads = 0;
  const renders: string[] = [];
  const { root } = mount(<Show of={first} renders={renders} />);
  run(() => root.render(<Show of={b} renders={renders} />));
  run(() => a.next('A'));
  run(() => b.next('B'));
  assert.deepEqual([renders, reads], [['a', 'b', 'B'], 1]);
});

test('a derivation made in the render does not loop', () => {
  const n = state(1);
  const Inline = () => useValue(derived(() => [n.value])).join();
  const { page } = mount(<Inline />);
  run(() => n.next(2));
  assert.equal(page.textContent, '2');
});

test('a BehaviorSubject renders for a mutated array, and not for an equal primitive', () => {
  const items = [1];
  const subject = new BehaviorSubject<unknown>(items);
  const renders: string[] = [];
  mount(<Show of={subject} renders={renders} />);
  items.push(2);
  for (const value of [items, 'x', 'x']) run(() => subject.next(value));
  assert.deepEqual(renders, ['1', '1,2', 'x']);
});

test("a BehaviorSubject's error goes to the boundary", () => {
  const subject = new BehaviorSubject(0);
  const { page } = mount(
    <Boundary>
      <Show of={subject} />
    </Boundary>,
  );
  run(() => subject.error(new Error('lost')));
  assert.equal(page.textContent, 'lost');
});

test('collections render their snapshots, and one key renders only for that key', () => {
  const list = new StateList([1]);
  const prices = new StateMap([['tea', 2]]);
  const renders: string[] = [];
  const { page } = mount(<Show of={list.map((n) => n * 10)} />);
  const whole = mount(<Show of={list} />).page;
  mount(<Show of={derived(() => prices.get('tea'))} renders={renders} />);
  run(() => list.push(2));
  run(() => prices.set('milk', 1));
  run(() => prices.set('tea', 3));
  assert.deepEqual([whole.textContent, page.textContent, renders], ['1,2', '10,20', ['2', '3']]);
});

test('a component that is rendered inside an effect is neither owned nor tracked by it', () => {
  const n = state(0);
  const { page, root } = mount(null);
  let runs = 0;
  const owner = scope(() =>
    run(() => effect(() => (runs++, flushSync(() => root.render(<Show of={n} />))))),
  );
  run(() => n.next(1));
  owner.unsubscribe();
  run(() => n.next(2));
  assert.deepEqual([page.textContent, runs], ['2', 1]);
});

test('a stock subject is refused, with the cure', () => {
  assert.throws(
    () => renderToString(<Show of={new StockBehaviorSubject(0) as never} />),
    /useValue\(\) expects a signal \(hold\(initial\) makes one of a stream\), but got object/,
  );
});
