import { Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import { versionsOf } from './versions';

/** Those that are subscribing, one inside another. */
const running: Renewal[] = [];

/** Whether the running delivery may be one of several that a fan-out has in this turn. */
export function isOneOfSeveral(): boolean {
  return ctx.inTurn && (ctx.latest !== 0 || (ctx.cause.traits & Trait.Several) !== 0);
}

/** Whether the subscription that is being made takes the place of one that has heard `event`. */
export function isHeard(event: Cause): boolean {
  return running.some((renewal) => renewal.hasHeard(event));
}

/**
 * A subscription that is made anew after each event, as a closing is. Two events of a batch can each
 * be the later one in some respect. So it remembers those that it has answered, or it would hear
 * them in turn without end.
 */
export class Renewal {
  private readonly heard = new Map<number, number>();
  private turn = -1;

  run(subscribe: () => void): void {
    const { heard } = this;
    if (this.turn !== ctx.turn) heard.clear();
    this.turn = ctx.turn;
    for (const [key, version] of versionsOf(ctx.cause)) {
      // A version that has only been sighted counts too.
      const source = Math.floor(key);
      heard.set(source, Math.max(version, heard.get(source) ?? version));
    }
    running.push(this);
    try {
      subscribe();
    } finally {
      running.pop();
    }
  }

  hasHeard(event: Cause): boolean {
    const versions = [...versionsOf(event)];
    return versions.every(([key, version]) => this.heard.get(Math.floor(key))! >= version);
  }
}
