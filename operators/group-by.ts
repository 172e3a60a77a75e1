import { groupBy as stock, identity, type GroupByOptionsWithElement, type SubjectLike } from 'rxjs';
import { BranchingGate } from '../src/engine/streams/gates/branching-gate';
import { Subject } from '../src/streams/drop-in';
import { hubOf } from '../src/streams/hub-subject';
import { Announcer } from './support/branches';
import { inputsOf } from './support/in-order';
import { joinOperator } from './support/join';

type Options = Partial<GroupByOptionsWithElement<unknown, unknown, unknown>>;

/**
 * RxJS's `groupBy`. Each group is one of our fan-outs. In a tie, a value goes into its group before
 * the group's duration ends.
 *
 * @example
 * moves.pipe(groupBy((move) => move.pointerId), mergeMap(pairwise()));
 */
export const groupBy = ((
  key: (value: unknown) => unknown,
  second?: Options | Options['element'],
  third?: Options['duration'],
  fourth?: Options['connector'],
) =>
  joinOperator((source, subscriber) => {
    const isListed = !second || typeof second === 'function';
    const { element, duration, connector }: Options = isListed
      ? { element: second, duration: third, connector: fourth }
      : second;
    const gate = new BranchingGate(subscriber, 'groupBy', 0, false);
    const add = inputsOf(gate);
    const open = (): SubjectLike<unknown> => {
      const subject = connector ? connector() : new Subject();
      const hub = hubOf(subject);
      return hub
        ? { ...gate.branchTo(subject, hub), subscribe: (to) => subject.subscribe(to) }
        : subject;
    };
    const options = {
      element: element!,
      duration: duration && ((group) => add(duration(group))),
      connector: open,
    } satisfies Options;
    stock(key, options)(add(source)).subscribe(new Announcer(gate, identity));
  })) as typeof stock;
