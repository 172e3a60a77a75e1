/** Runs a program on the engine. */
import * as strictRx from 'rx-lockstep';
import * as rx from 'rx-lockstep/rxjs';
import { brokenInvariants } from '../properties/invariants';
import type { Program } from './program';

/** Returns, for each step, all that its callbacks did, in order. */
export function runOnEngine({ strict, fuel, nodes, steps }: Program): string[][] {
  const { Subject, BehaviorSubject } = strict ? strictRx : rx;
  const logs: string[][] = [];
  const lifetime = new rx.Subscription();
  const built = [];
  let [count, left] = [0, 0];

  const log = (line: string) => logs.at(-1).push(line);
  const writeByHand = (id: number) => left-- > 0 && (built[id].next(++count), true);
  for (const { kind, inputs } of nodes) {
    const [a, b] = inputs.map((i) => built[i]);
    const pair = (x, y) => `(${x} ${y})`;
    built.push(
      {
        subject: () => new Subject(),
        behavior: () => new BehaviorSubject(0),
        odd: () => a.pipe(rx.filter((value) => /[13579]\D*$/.test(`${value}`))),
        writing: () => a.pipe(rx.map((value) => (writeByHand(inputs[1]), value))),
        share: () => a.pipe(rx.share({ resetOnRefCountZero: false })),
        shareReplay: () => a.pipe(rx.shareReplay(1)),
        combine: () => rx.combineLatest([a, b], pair),
        withLatest: () => a.pipe(rx.withLatestFrom(b, pair)),
        merge: () => rx.merge(a, b),
        // The interpreter knows no completion, so a stream that has ended just falls silent.
        takeUntil: () => a.pipe(rx.takeUntil(b), rx.concatWith(rx.NEVER)),
        switch: () => a.pipe(rx.switchMap(() => b, pair)),
      }[kind](),
    );
  }

  steps.forEach((step, i) => {
    logs.push([]);
    left = step.type === 'write' ? fuel : 0;
    if (step.type === 'subscribe') {
      const next = (value) => {
        log(`s${i} gets ${value}`);
        if (step.target === null || !writeByHand(step.target)) return;
        log(`s${i} has written`);
        const reading = built[step.target].pipe(rx.take(1));
        reading.subscribe((latest) => log(`s${i} reads ${latest}`)).unsubscribe();
      };
      lifetime.add(built[step.node].subscribe(next));
    } else {
      const write = () => step.sources.forEach((id) => built[id].next(++count));
      if (step.sources.length === 1) write();
      else strictRx.batch(write);
    }
    const roots = built.filter((_, id) => nodes[id].inputs.length === 0);
    brokenInvariants(roots).forEach((invariant) => log(`broken: ${invariant}`));
  });
  lifetime.unsubscribe();
  return logs;
}
