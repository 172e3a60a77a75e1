import { reactor, signalFlow, state, streamFlow, Subject, type Flow, type Step } from 'rx-lockstep';
import type { Observable } from 'rxjs';
import { exactly } from './same';

const numbers = new Subject<number>();
const words = new Subject<string>();
const user = state<{ name: string } | null>(null);

function* twoNumbers(self: Flow): Step<[number, number]> {
  return [yield* self.next(numbers), yield* self.next(numbers)];
}

reactor(function* (self) {
  const n = yield* self.next(numbers);
  exactly<number>()(n);
  const promised = yield* self.next(Promise.resolve(true));
  exactly<boolean>()(promised);
  const someone = yield* self.when(() => user.value);
  exactly<{ name: string }>()(someone);
  const earliest = yield* self.first({ numbers, words });
  if (earliest.key === 'words') exactly<string>()(earliest.value);
  else exactly<number>()(earliest.value);
  const pair = yield* self.abortOn(words, twoNumbers);
  exactly<[number, number] | undefined>()(pair);
  const word = yield* self.loopUntil(words, twoNumbers);
  exactly<string>()(word);
  const results = yield* self.par(twoNumbers, function* (inner) {
    return yield* inner.next(words);
  });
  exactly<[[number, number], string]>()(results);
  // @ts-expect-error A reactor has no output.
  self.emit(1);
});

const count = signalFlow(0, function* (self) {
  self.emit((yield* twoNumbers(self))[0]);
  self.switchTo(numbers);
  // @ts-expect-error The output is a number.
  self.emit('one');
});
exactly<number>()(count.value);

export const echo: Observable<string> = streamFlow<string>(function* (self) {
  self.emit(yield* self.next(words));
});

// @ts-expect-error A body is not async.
reactor(async function* () {});
