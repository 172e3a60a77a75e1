/** What the joins of `IN_ORDER` do with their inputs. The oracle decides in which order those come. */

/**
 * Subscribes input number `place`, and returns what ends that.
 *
 * @param options.isOwn Whether the laws say which of its callbacks run.
 * @param options.rank Its place in a tie, if that is not the order of these calls.
 */
export type Listen = (
  place: number,
  hear: (value: number) => void,
  options?: { isOwn?: boolean; once?: boolean; rank?: number },
) => () => void;

export type Rule = (
  listen: Listen,
  emit: (value: number) => void,
  call: (...args: number[]) => number,
) => void;

const NEXT = { isOwn: false, once: true };

const firstBuffer: Rule = (listen, emit, call) => {
  const kept = [];
  listen(1, () => emit(call(...kept)), { ...NEXT, rank: Infinity });
  listen(0, (value) => kept.push(value));
};

const toggled: Rule = (listen, emit, call) => {
  const open = new Set<number[]>();
  const close = (kept) => (open.delete(kept), emit(call(...kept)));
  listen(1, () => {
    const kept = [];
    open.add(kept);
    listen(1, () => close(kept), NEXT);
  });
  listen(0, (value) => open.forEach((kept) => kept.push(value)), { rank: 1.5 });
};

/** An operator that ignores or keeps the source's values until the other input's next one. */
const busy =
  (opens: (value, emit) => void, closes: (first, last, other, emit, call) => void): Rule =>
  (listen, emit, call) => {
    let [isBusy, last] = [false, 0];
    listen(0, (value) => {
      last = value;
      if (isBusy) return;
      isBusy = true;
      opens(value, emit);
      listen(1, (other) => ((isBusy = false), closes(value, last, other, emit, call)), NEXT);
    });
  };

const nothing = () => {};

export const RULES: Record<string, Rule> = {
  flatten(listen, emit, call) {
    let inners = 0;
    listen(0, (value) => inners++ < 2 && listen(1, (other) => emit(call(value, other))));
  },
  exhaust: busy(nothing, (first, _, other, emit, call) => emit(call(first, other))),
  audit: busy(nothing, (_, last, _other, emit) => emit(last)),
  throttle: busy((value, emit) => emit(value), nothing),
  debounce(listen, emit) {
    let stop = nothing;
    listen(0, (value) => {
      stop();
      stop = listen(1, () => emit(value), NEXT);
    });
  },
  delayWhen: (listen, emit) => listen(0, (value) => listen(1, () => emit(value), NEXT)),
  zip(listen, emit, call) {
    const queues = [[], []];
    for (const place of [0, 1]) {
      listen(place, (value) => {
        queues[place].push(value);
        if (queues.every(({ length }) => length))
          emit(call(...queues.map((queue) => queue.shift())));
      });
    }
  },
  flushed(listen, emit) {
    const seen = new Set();
    listen(0, (value) => seen.size !== seen.add(value % 2).size && emit(value));
    listen(1, () => seen.clear());
  },
  bufferWhen: firstBuffer,
  windowWhen: firstBuffer,
  bufferToggle: toggled,
  windowToggle: toggled,
};
