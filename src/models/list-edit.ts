/** What one optimistic change has done to a list: in its array, or by assigning another. */
import { opposite, type Change } from './change';
import { isMappedFrom, isReassignment, itemsOf, lineageOf, type Lineage } from './lineage';
import { unwrap, type ModelNode } from './model-node';
import { nodeOf } from './proxies';
import { ArrayRebase, match, rewind, type Fates, type Item } from './rebase';
import { findNode } from './registry';
import { mapItems } from './sparse';
import { listOf, splicesBetween, Tally } from './splices';
import { markOf, shiftsSince, type Mark } from './trail';

/** How an array has come to stand in the place of `from`. */
interface Assignment {
  readonly from: unknown[];
  readonly changes: Change[];
}

export class ListEdit {
  private assignment: Assignment | undefined;
  /** What was done to the array that this one has replaced. */
  private earlier: ListEdit | undefined;
  /** Another edit of the same change has replaced its array, and answers for its items. */
  private isReplaced = false;
  private readonly after: unknown[];
  private readonly mark: Mark;
  private readonly lineage: Lineage;
  private readonly lineageMark: Mark;

  /** Call it right after the changes. `items` are those to the indexes and lengths among `all`. */
  static allOf(all: readonly Change[], items: Map<ModelNode, Change[]>): ListEdit[] {
    const assignments = new Map<unknown, Assignment>();
    for (const change of all.filter(isReassignment)) {
      const from = change.oldValue as unknown[];
      const assignment = assignments.get(from) ?? { from, changes: [] };
      assignment.changes.push(change);
      assignments.delete(from);
      assignments.set(change.value, assignment);
    }
    const edits = new Map([...items].map(([node, own]) => [node, new ListEdit(node, own)]));
    for (const [array, assignment] of assignments) {
      const node = nodeOf(array);
      if (node === undefined) continue;
      const edit = edits.get(node) ?? new ListEdit(node, []);
      edit.assignment = assignment;
      edit.earlier = edits.get(findNode(assignment.from)!);
      for (const { oldValue } of assignment.changes) {
        const replaced = edits.get(findNode(oldValue)!);
        if (replaced !== undefined) replaced.isReplaced = true;
      }
      edits.set(node, edit);
    }
    return [...edits.values()];
  }

  private constructor(
    private readonly node: ModelNode,
    private readonly changes: readonly Change[],
  ) {
    this.after = mapItems(itemsOf(node), unwrap);
    this.mark = markOf(node);
    this.lineage = lineageOf(node);
    this.lineageMark = this.lineage.trail.end;
  }

  /** Whether nothing has changed the array since, or taken its place. */
  private get isCurrent(): boolean {
    return this.mark.shift === null && this.lineage.node === this.node;
  }

  survey(fates: Fates): void {
    if (!this.isCurrent) this.rebase(this.lineage.node, this.changes, true).survey(fates);
  }

  /**
   * The assignments that have to stay, because to put the former array back would lose a later
   * change. What they did to the list is taken back item by item.
   */
  lasting({ mapped }: Fates, taken: Tally): readonly Change[] {
    const { assignment } = this;
    if (assignment === undefined) return [];
    const isAffected = (item: unknown): boolean => taken.has(item) || mapped.has(item);
    return this.isAsLeft() && !listOf(assignment.from).some(isAffected) ? [] : assignment.changes;
  }

  private isAsLeft(): boolean {
    if (this.isCurrent) return true;
    if (this.lineage.node !== this.node) return false;
    return splicesBetween(listOf(this.after), listOf(itemsOf(this.node))).length === 0;
  }

  revert(fates: Fates, taken: Tally, lasting: ReadonlySet<Change>): void {
    const { node, assignment } = this;
    const heir = this.lineage.node;
    const changes = this.changes.filter((change) => !lasting.has(change));
    const isWhole = assignment !== undefined && lasting.has(assignment.changes[0]);
    if (!isWhole && this.isCurrent && fates.taken.length + fates.mapped.size === 0) {
      for (const change of changes.reverse()) node.write(opposite(node.raw, change));
      return;
    }
    this.rebase(heir, changes, isWhole).revert(
      this.isReplaced ? new Tally(fates.taken) : taken,
      fates.mapped,
    );
    // The array that was replaced may be held elsewhere, or be put back.
    if (heir === node) return;
    this.rebase(node, changes, isWhole).revert(new Tally(fates.taken), new Map());
  }

  /** @param isWhole Whether the assignment, if there was one, is taken back too. */
  private rebase(node: ModelNode, changes: readonly Change[], isWhole: boolean): ArrayRebase {
    const after = listOf(this.after);
    const isAssigned = isWhole && this.assignment !== undefined;
    const before = isAssigned ? this.replaced(after) : rewind(after, changes);
    const isHeir = node !== this.node;
    const shifts = shiftsSince(isHeir ? this.lineageMark : this.mark);
    return new ArrayRebase(node, before, after, shifts, isAssigned || isHeir);
  }

  /** The items of the array that the assignment has replaced. */
  private replaced(after: unknown[]): Item[] {
    const { earlier, changes } = this;
    const { from } = this.assignment!;
    if (earlier !== undefined) {
      const values = rewind(listOf(earlier.after), earlier.changes).map(({ value }) => value);
      return match(values, after);
    }
    const isMapped = changes.length === 0 && isMappedFrom(itemsOf(this.node), from, after.length);
    const values = listOf(from);
    return isMapped ? values.map((value, index) => ({ value, index })) : match(values, after);
  }
}
