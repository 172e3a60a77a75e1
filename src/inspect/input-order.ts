/**
 * The order of a join's inputs, for the joins whose output only their callbacks could tell. Once
 * RxJS's order has parted from ours, its operator may start or end other inputs than ours did:
 *
 *     exhaustMap here    outer 1 (dropped), inner complete
 *     on RxJS            inner complete, outer 1, and then an inner that has never run here
 *
 * So RxJS's order is given as far as it is certain, and the rest as `…`.
 */
import { Kind } from '../engine/core/notification';
import { tokenOf, UNSEEN, type Input, type Token } from './shadow';

/** A notification, and what the join did about it here. */
export interface Handled extends Input {
  /** It has subscribed a new input. */
  started?: boolean;
  /** It has ended the input on which this came. */
  ended?: boolean;
  /** It has ended that input before this had its turn. */
  dropped?: boolean;
  /** It has ended that input for the sake of another, so the input may have had more to give. */
  silenced?: boolean;
}

const ROLES: Record<string, [first: string, others: string]> = {
  switchMap: ['outer', 'inner'],
  delayWhen: ['source', 'delayed'],
  window: ['source', 'boundary'],
};

/** Whether these start an input depends on which of their inputs are open. */
const TAKES_TURNS = /^(exhaust|concat|merge|expand|audit|throttle|groupBy)/;

function roleOf(operator: string, rank: number): string {
  if (/^(zip|forkJoin|merge)$/.test(operator)) return `input ${rank + 1}`;
  if (operator.endsWith('Toggle')) return ['opening', 'source'][rank] ?? 'closing';
  const isFlattening = /^(merge|concat|exhaust|expand)/.test(operator);
  const [first, others] =
    ROLES[operator] ?? (isFlattening ? ['outer', 'inner'] : ['source', 'notifier']);
  return rank === 0 ? first : others;
}

function survivesError(operator: string, rank: number): boolean {
  return operator === (rank === 0 ? 'retryWhen' : 'groupBy');
}

export function labelled(operator: string, input: Input): Token {
  const { text, key } = tokenOf(input);
  return { text: `${roleOf(operator, input.rank)} ${text}`, key: `${input.rank} ${key}` };
}

/**
 * What RxJS gives to `operator`, as far as that is certain.
 *
 * @param stock The notifications of this run, in RxJS's order.
 * @param ours Those that the join took, in its order.
 * @param hasEnded Whether the join has ended here. On RxJS it may have done so at any point.
 */
export function stockInputs(
  operator: string,
  stock: readonly Handled[],
  ours: readonly Handled[],
  hasEnded: boolean,
): Token[] {
  const tokens: Token[] = [];
  let hasParted = false;
  // These wait for their notifier because their source has ended.
  let hasRoom = /^re(peat|try)When/.test(operator);
  for (const [i, input] of stock.entries()) {
    tokens.push(labelled(operator, input));
    hasParted ||= input !== ours[i];
    if (!hasParted) continue;
    if (input.kind === Kind.Error && !survivesError(operator, input.rank)) break;
    hasRoom ||= input.ended === true && TAKES_TURNS.test(operator);
    const mayStartOthers = hasRoom && (input.rank === 0 ? !input.started : input.started);
    const mayGoOn = input.silenced || (input.dropped && input.kind === Kind.Next);
    const mayEnd = hasEnded || operator === 'sequenceEqual';
    if (mayEnd || mayStartOthers || mayGoOn) return [...tokens, UNSEEN];
  }
  return tokens;
}
