/** Gives values their versions, so that a change that is taken back in time wakes nobody. */
import { ctx } from '../core/context';
import type { Equals, Source } from '../core/nodes';
import { atTurnEnd } from '../core/turn';

/** Node, value, version: what each node that changed in this turn began it with. */
const memos: unknown[] = [];
let memoCount = 0;

export function isSame(node: Source, previous: unknown, next: unknown): boolean {
  const equals = node.equals as Equals<unknown> | undefined;
  // `Object.is`, which V8 calls out of line, is needed only for zeros and NaN.
  if (equals === undefined) return previous && next ? previous === next : Object.is(previous, next);
  const outer = ctx.reader;
  ctx.reader = null;
  try {
    return equals(previous, next);
  } finally {
    ctx.reader = outer;
  }
}

/** Stores a new value. If `revocable`, a return to the turn's first value restores its version. */
export function change(node: Source, value: unknown, revocable: boolean): void {
  // A derivation that is made stale during its own run runs again at the same time.
  let version = node.version === ctx.clock ? ++ctx.clock : ctx.clock;
  if (revocable) {
    const at = node.memo;
    if (at === 0) {
      remember(node);
    } else if (isSame(node, memos[at], value)) {
      value = memos[at];
      version = memos[at + 1] as number;
    }
  }
  node.current = value;
  node.version = version;
}

function remember(node: Source): void {
  if (memoCount === 0) atTurnEnd(forget);
  memos[memoCount] = node;
  memos[(node.memo = memoCount + 1)] = node.current;
  memos[memoCount + 2] = node.version;
  memoCount += 3;
}

function forget(): void {
  for (let i = 0; i < memoCount; i += 3) {
    (memos[i] as Source).memo = 0;
    memos[i] = memos[i + 1] = null;
  }
  memoCount = 0;
}
