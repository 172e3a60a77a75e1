import { Subscription } from 'rxjs';
import { Atom, put } from '../collections/atoms';
import { isSameItems } from '../collections/collection';
import { ctx } from '../engine/core/context';
import { dispose, type Usable } from '../engine/core/dispose';
import { currentOwner } from '../engine/core/owner';
import { atTurnEnd } from '../engine/core/turn';
import { batch } from '../signals/batch';
import { derived } from '../signals/derived';
import type { Signal } from '../signals/signal';
import { expectOptions } from '../support/arguments';
import { contentsOf, shallowCopy } from './copy';
import { afterBatch } from './deferral';
import { rewind, type Entry } from './journal';
import { expectModel } from './model';
import type { Change, ModelNode } from './model-node';
import { Paths, type PathListener } from './paths';
import { transaction } from './transaction';

/**
 * The history that `undoable` keeps. Its methods are bound, so they can be passed as handlers.
 *
 * @example
 * const onKey = (history: Undoable, shift: boolean) => (shift ? history.redo() : history.undo());
 */
export interface Undoable extends Subscription, Usable {
  readonly canUndo: Signal<boolean>;
  readonly canRedo: Signal<boolean>;
  /** Takes back the latest step, as one turn. Returns whether there was one. */
  readonly undo: () => boolean;
  /** Makes the step that was undone last again. Returns whether there was one. */
  readonly redo: () => boolean;
  /** Forgets all steps, and leaves the model as it is. */
  readonly clear: () => void;
}

type Step = Entry[];

/** Tells the running code from the effects and subscribers that answer it. */
function whoRuns(): unknown[] {
  return [currentOwner(), ctx.route, ctx.inTurn];
}

/** `push`, which a failed transaction takes back. */
function append<T>(list: T[], item: T): void {
  list.push(item);
  ctx.undo?.push(() => list.pop());
}

class History implements PathListener {
  readonly hasPast: Atom<boolean>;
  readonly hasFuture: Atom<boolean>;
  private readonly paths: Paths;
  private past: Step[] = [];
  private future: Step[] = [];
  /** The step of this turn. */
  private open: Step | null = null;
  /**
   * What effects and subscribers wrote in answer to the last undo or redo. As a step of its own it
   * would end the redo, and each undo would only take back the answer to the one before.
   */
  private answers: Step = [];
  /** Who has called `undo` or `redo` in this turn. */
  private traveller: unknown[] | null = null;
  /** Takes the changes while a step is being rewound. */
  private rewound: Step | null = null;
  private latest: Entry | null = null;
  private ended = false;

  constructor(
    root: ModelNode,
    private readonly limit: number,
  ) {
    this.hasPast = new Atom(false, root);
    this.hasFuture = new Atom(false, root);
    this.paths = new Paths(root, this);
  }

  before(node: ModelNode, change: Change, undoing: boolean): void {
    this.latest = undoing ? null : { node, change, left: null };
    if (this.latest !== null) append(this.rewound ?? this.stepForWrite(), this.latest);
  }

  left(node: ModelNode): void {
    if (this.latest !== null) (this.latest.left ??= []).push([node, shallowCopy(contentsOf(node))]);
  }

  /** Rewinds the latest step on one side, and keeps the changes that this makes on the other. */
  travel(back: boolean): boolean {
    const [from, to] = back ? [this.past, this.future] : [this.future, this.past];
    const step = from.at(-1);
    if (step === undefined || this.ended) return false;
    transaction(() => {
      this.save();
      from.pop();
      ctx.undo!.push(() => from.push(step));
      this.rewind(this.answers);
      append(to, this.rewind(step));
      this.answers = [];
      this.open = null;
      this.traveller = whoRuns();
      this.publish();
    });
    return true;
  }

  clear(): void {
    batch(() => {
      this.save();
      [this.past, this.future, this.answers] = [[], [], []];
      this.open = this.latest = null;
      this.publish();
    });
  }

  end(): void {
    this.ended = true;
    this.paths.close();
    this.clear();
  }

  private rewind(step: Step): Step {
    const rewound: Step = (this.rewound = []);
    try {
      rewind(step);
    } finally {
      this.rewound = null;
    }
    return rewound;
  }

  private stepForWrite(): Step {
    const { open, traveller, past } = this;
    if (open !== null) return open;
    if (traveller !== null && !isSameItems(traveller, whoRuns())) return this.answers;
    this.save();
    // The answers stay, so from now on they are a part of the step before them.
    if (past.length !== 0) for (const entry of this.answers) append(past.at(-1)!, entry);
    [this.future, this.answers, this.open] = [[], [], []];
    append(past, this.open);
    if (past.length > this.limit) {
      const oldest = past.shift()!;
      ctx.undo?.push(() => past.unshift(oldest));
    }
    this.publish();
    return this.open;
  }

  /** Call it before a field changes: the end of the turn, or a failed transaction, resets them. */
  private save(): void {
    const { past, future, open, answers, traveller } = this;
    ctx.undo?.push(() => Object.assign(this, { past, future, open, answers, traveller }));
    atTurnEnd(() => (this.open = this.traveller = this.latest = null));
  }

  private publish(): void {
    put(this.hasPast, this.past.length !== 0, null);
    put(this.hasFuture, this.future.length !== 0, null);
  }
}

/**
 * Keeps the history of a model, or of a part of one: one step for each turn that changes it. Undo
 * puts the very objects back, in their order. It ends with its scope.
 *
 * - `applyPatches` makes a step like any other write. A new step ends the redo. `canUndo` and
 *   `canRedo` change in the turn of the write.
 * - Undo restores the order of keys and the lengths of arrays. An object that was edited while it
 *   was outside the model comes back as it left.
 * - A step includes what subscribers and effects write in its turn. If one of them calls `undo()`,
 *   that takes back the turn so far.
 * - What they write in answer to an undo or a redo is no step. The next undo or redo takes it back
 *   first.
 * - A failed transaction makes no step, and takes back an undo.
 * - A change inside a value that is held by reference, such as a state or a `StateList`, is not
 *   recorded.
 *
 * @param options.limit How many steps to keep. There is no limit by default.
 * @example
 * const history = undoable(board, { limit: 100 });
 * board.cards.shift();
 * history.undo();
 */
export function undoable(model: object, options: { limit?: number } = {}): Undoable {
  const root = expectModel('undoable', model);
  expectOptions('undoable', options, { limit: 'number' });
  const { limit = Infinity } = options;
  if (!(limit >= 0) || Math.floor(limit) !== limit) {
    throw new RangeError(
      `undoable() expects limit to be a whole number, 0 or more, but got ${limit}.`,
    );
  }
  const history = new History(root, limit);
  // No transaction can bring it back, so one that fails must not bring back its steps either.
  const lifetime = new Subscription(() => {
    history.end();
    if (ctx.undo !== null) afterBatch(() => history.clear());
  });
  currentOwner()?.adopt(lifetime);
  return Object.assign(lifetime, {
    canUndo: derived(() => history.hasPast.value, { name: 'canUndo' }),
    canRedo: derived(() => history.hasFuture.value, { name: 'canRedo' }),
    undo: () => history.travel(true),
    redo: () => history.travel(false),
    clear: () => history.clear(),
    [dispose]: () => lifetime.unsubscribe(),
  });
}
