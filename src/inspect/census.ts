/** What is still subscribed, and where each was made. It costs nothing while no census is open. */
import { Observable, Subscription, type Subscriber } from 'rxjs';
import { wholes } from '../collections/atoms';
import { describe, names } from '../engine/core/errors';
import { Hub } from '../engine/streams/hub';
import { Intake } from '../engine/streams/intake';
import { Runner } from '../flows/runner';
import { outlets, roles } from '../models/roles';
import { EffectNode } from '../signals/effect';
import { HeldNode } from '../signals/held';
import { SignalNode } from '../signals/signal-node';
import { CallSite } from './call-site';
import { intercept } from './intercept';
import { kindOf, nameOf, wholeOf } from './nodes';

/** Something that was made while a census was open, and has not ended. */
export interface Resident {
  readonly kind: 'signal' | 'stream' | 'effect' | 'flow' | 'held' | 'observer';
  /** The signal or subject that is subscribed to; else the effect, runner, held signal or observer. */
  readonly node: object;
  readonly site: CallSite;
}

/** Counts from when it is made until it is unsubscribed. Several can be open at once. */
export class Census extends Subscription {
  private readonly living = new Set<Resident>();

  constructor() {
    super();
    const before = <Self extends object>(
      prototype: Self,
      key: string,
      note: (self: Self, subscriber: Subscriber<never>) => void,
    ): void =>
      this.add(
        intercept(prototype, key, (self, [subscriber]: [Subscriber<never>], proceed) => {
          note(self, subscriber);
          return proceed();
        }),
      );

    before(Hub.prototype, 'subscribe', (hub, to) => this.note('stream', hub.face, to));
    before(SignalNode.prototype, '_subscribe', (node, to) => this.note('signal', node, to));
    before(EffectNode.prototype, 'run', (effect) => {
      if (effect.runId === 0) this.note('effect', effect, effect);
    });
    before(Runner.prototype, 'start', (flow) => this.note('flow', flow, flow['out']));
    // `hold` and `observe` may follow a stock source, and then no method of ours is called.
    const met = new WeakSet<object>();
    before(Observable.prototype, 'subscribe', (_, to) => {
      // `defer` and its like hand one subscriber from source to source.
      if (!(to instanceof Intake) || met.has(to)) return;
      met.add(to);
      const { receiver } = to;
      if (receiver instanceof HeldNode) this.note('held', receiver, to);
      else if ('observer' in receiver) this.note('observer', receiver, to);
    });
    this.add(() => this.living.clear());
  }

  /** In the order in which they were made. */
  residents(): Resident[] {
    // A subject that was itself unsubscribed has let go of its subscribers without telling them.
    return [...this.living].filter(
      (resident) =>
        (resident.node as { closed?: boolean }).closed !== true && !isPlumbing(resident),
    );
  }

  private note(kind: Resident['kind'], node: object, lifetime: Subscription): void {
    const resident = { kind, node, site: new CallSite() };
    this.living.add(resident);
    lifetime.add(() => this.living.delete(resident));
  }
}

/** Whether it is a subscription that a resource or a property makes to a part of itself. */
function isPlumbing({ kind, node }: Resident): boolean {
  return kind !== 'held' && roles.has(wholes.get(node) ?? {}) && !outlets.has(node);
}

const NOUNS = {
  signal: 'a subscription to a signal',
  stream: 'a subscription to a stream',
  effect: 'an effect',
  flow: 'a flow',
  held: 'a held stream',
  observer: 'an observer',
};

export function label({ kind, node }: Resident): string {
  const whole = wholeOf(node);
  if (whole !== node || roles.has(node)) {
    const name = nameOf(whole);
    const what = `a ${kindOf(whole)}${name && ` ${JSON.stringify(name)}`}`;
    return kind === 'held' ? what : `a subscription to ${what}`;
  }
  return names.has(node) || 'fn' in node
    ? `${NOUNS[kind]} ${describe(node as object)}`
    : NOUNS[kind];
}

/** Each place, followed by what was made there. One call often makes several residents. */
export function listResidents(residents: readonly Resident[]): string {
  const places = new Map<string, Map<string, number>>();
  for (const resident of residents) {
    const [place, what] = [String(resident.site), label(resident)];
    const counts = places.get(place) ?? new Map<string, number>();
    places.set(place, counts.set(what, (counts.get(what) ?? 0) + 1));
  }
  return [...places]
    .flatMap(([place, counts]) => [
      `  made at ${place}`,
      ...[...counts].map(([what, count]) => `    ${what}${count > 1 ? ` (${count} times)` : ''}`),
    ])
    .join('\n');
}
