/**
 * One value may fill a window, close it and open the next. These *outputs* have one cause, but they
 * are no tie. So the operator counts as a fan-out, and each output is a new version of that.
 */
import { Cause, Id, MIXED, Trait } from '../../core/cause';
import { ctx } from '../../core/context';
import { versionsOf } from '../versions';

/** The value that replaces an output may go to another window, so no join must wait for that. */
const OF_STORED_VALUES = Trait.Outdated | Trait.Replaced;

/** The cause of the next output of the operator whose number is `operator`. */
export class Output extends Cause {
  /** @param opens What the output is, if it is a new stream. */
  constructor(
    readonly operator: number,
    readonly base: Cause,
    readonly opens: 'window' | 'group' | null = null,
  ) {
    super(Id.None, MIXED, base.tie, base.order, (base.traits & ~OF_STORED_VALUES) | Trait.Several);
    this.parts = [base, new Cause(operator, ++ctx.writes, 0, 0, 0)];
    this.depth = base.depth + 1;
    this.gaps = base.gaps;
  }
}

/** The operator that has handed a join its latest inner, as `groupBy` does a `mergeMap`. */
export function supplierOf(cause: Cause | undefined): number {
  for (; cause !== undefined && cause.traits & Trait.Several; cause = cause.parts?.[0]) {
    if (cause instanceof Output) return cause.opens ? cause.operator : Id.None;
  }
  return Id.None;
}

/** Whether the value follows from an output of `supplier`, and so has been put in order already. */
export function isSupplied(cause: Cause, supplier: number): boolean {
  if (supplier === Id.None || !(cause.traits & Trait.Several)) return false;
  return (
    (cause instanceof Output && cause.operator === supplier) || versionsOf(cause).has(supplier)
  );
}

/** By how much `a` follows from an earlier output of `supplier` than `b`; 0 if one has none. */
export function leadOf(a: Cause, b: Cause, supplier: number): number {
  return versionsOf(b).get(supplier)! - versionsOf(a).get(supplier)! || 0;
}

/** The cause of an inner's value as it leaves the join. In one stream it needs no such version. */
export function withoutSupplier(cause: Cause, supplier: number): Cause {
  if (!isSupplied(cause, supplier)) return cause;
  if (cause instanceof Output && cause.operator === supplier) return cause.base;
  const rest = new Cause(Id.None, MIXED, cause.tie, cause.order, cause.traits);
  rest.versions = new Map([...versionsOf(cause)].filter(([source]) => source !== supplier));
  rest.gaps = cause.gaps;
  return rest;
}
