// The drop-in takes what RxJS takes, and fails when and how RxJS does.
import * as ours from 'rx-lockstep/rxjs';
import * as ourOperators from 'rx-lockstep/rxjs/operators';
import * as stock from 'rxjs';
import * as stockOperators from 'rxjs/operators';

// One fake clock serves all runs: `reportedBy` would spend most of the time installing its own.
let reported = [];
beforeAll(() => {
  jest.useFakeTimers();
  stock.config.onUnhandledError = (error) => reported.push(error);
});
afterAll(() => {
  stock.config.onUnhandledError = null;
  jest.useRealTimers();
});

/** Each is made anew for a run. `stream` logs that it is subscribed. */
const ARGUMENTS: Record<string, (stream) => unknown> = {
  undefined: () => undefined,
  null: () => null,
  false: () => false,
  0: () => 0,
  2: () => 2,
  "'1'": () => '1',
  "'all'": () => 'all',
  '{}': () => ({}),
  '[stream, null]': (stream) => [stream, null],
  stream: (stream) => stream,
  '() => stream': (stream) => () => stream,
  '() => 7': () => () => 7,
};

const OPTIONS = [
  'connector',
  'resetOnError',
  'resetOnComplete',
  'resetOnRefCountZero',
  'refCount',
  'bufferSize',
  'windowTime',
  'delay',
  'duration',
  'element',
];

/** What a run does, and at which point. Engines word their own TypeErrors, so only RxJS's count. */
function run(entry, name: string, makers: ((stream) => unknown)[]) {
  const log: string[] = [];
  const text = (error) =>
    /^You provided|^Invalid event/.test(error?.message) ? error.message : (error?.name ?? error);
  const attempt = (phase: string, work: () => void) => {
    try {
      work();
    } catch (error) {
      log.push(`${phase} throws ${text(error)}`);
    }
  };
  const subjects = [];
  const logged = (label: string) =>
    new stock.Observable((out) => {
      // A source that ends at once would be repeated for ever.
      if (log.push(`${label} starts`) < 200) subjects.push(out);
    });
  reported = [];
  const program = () => {
    let result;
    attempt(
      'the call',
      () => (result = entry[name](...makers.map((make) => make(logged('other'))))),
    );
    if (typeof result === 'function') attempt('pipe', () => (result = result(logged('source'))));
    if (!stock.isObservable(result)) return;
    const observer = {
      next: (value) => log.push(stock.isObservable(value) ? 'a stream' : JSON.stringify(value)),
      error: (error) => log.push(`fails with ${text(error)}`),
      complete: () => log.push('completes'),
    };
    const subscriptions = [];
    const subscribe = () =>
      attempt('subscribe', () => subscriptions.push(result.subscribe(observer)));
    subscribe();
    attempt('connect', () => subscriptions.push((result as any).connect?.()));
    for (const value of [1, 2, 3])
      [...subjects].forEach((out) => attempt('next', () => out.next(value)));
    subscribe();
    attempt('complete', () => subjects[0]?.complete());
    subscriptions.forEach((each) => attempt('unsubscribe', () => each?.unsubscribe()));
  };
  program();
  jest.runAllTimers();
  return [...log, ...reported.map((error) => `reports ${text(error)}`)].join('; ');
}

const replaced = (dropIn, original, isWanted: (name: string) => boolean) =>
  Object.keys(original)
    .filter((name) => dropIn[name] !== original[name] && /^[a-z]/.test(name) && isWanted(name))
    .map((name) => [name, dropIn, original] as const);

const CASES = [
  // Time and recursion would not end with some of these arguments. RxJS's own code reads theirs.
  ...replaced(ours, stock, (name) => !['windowTime', 'expand', 'tap'].includes(name)),
  ...replaced(ourOperators, stockOperators, (name) => stock[name] !== stockOperators[name]),
];

/** Options without a `connector` fail on RxJS. Here they have always had the default one. */
const NO_CONNECTOR = /, (?!undefined$|null$)/;
const EXCEPTIONS = {
  connect: NO_CONNECTOR,
  connectable: NO_CONNECTOR,
  // A string is a list of strings, so both recurse until the stack is full.
  fromEvent: /^'/,
};

test.each(CASES)('%s', (name, dropIn, original) => {
  const singles = Object.entries(ARGUMENTS);
  const lists: [string, ((stream) => unknown)[]][] = [
    ['', []],
    ...singles.map(([label, make]): any => [label, [make]]),
    ...singles.flatMap(([a, first]) =>
      singles.map(([b, second]): any => [`${a}, ${b}`, [first, second]]),
    ),
    ...OPTIONS.flatMap((key) =>
      singles.map(([label, make]): any => [
        `{ ${key}: ${label} }`,
        [(stream) => ({ [key]: make(stream) })],
      ]),
    ),
  ];
  const differing = lists.flatMap(([label, makers]) => {
    if (EXCEPTIONS[name]?.test(label)) return [];
    const [got, wanted] = [dropIn, original].map((entry) => run(entry, name, makers));
    return got === wanted ? [] : [`${name}(${label})\n   got ${got}\nwanted ${wanted}`];
  });
  expect(differing.slice(0, 3)).toEqual([]);
});

test.each<[string, (log: unknown[]) => unknown]>([
  ['an observer with only next', (log) => ({ next: (value) => log.push(value) })],
  ['a factory of callbacks', (log) => () => (value) => log.push(value)],
  ['a Subscriber', (log) => stock.Subscriber.create((value) => log.push(value))],
])('multicast with a selector feeds %s, as RxJS does', (_, make) => {
  const logOf = (rx) => {
    const log = [];
    const subscription = stock
      .of(1, 2)
      .pipe(rx.multicast(make(log), () => stock.NEVER))
      .subscribe();
    return [log, subscription.closed];
  };
  expect([logOf(ours), logOf(stock)]).toEqual(Array(2).fill([[1, 2], false]));
});

test("the browser's own Observable is still taken", () => {
  const native = { [Symbol.toStringTag]: 'Observable', subscribe: (observer) => observer.next(1) };
  const seen = [];
  ours.combineLatest([native as any, [2]]).subscribe((pair) => seen.push(pair));
  expect(seen).toEqual([[1, 2]]);
});
