import { DerivedNode } from '../signals/derived';
import { untracked } from '../signals/batch';
import { Mirror, TOTAL, type Cell, type Origin } from './mirror';

/** Each subtree keeps its total, so a change recombines only the subtrees that hold it. */
export function aggregateOf<T, M>(
  origin: Origin<T>,
  measure: (item: T) => M,
  combine: (left: M, right: M) => M,
  empty: M,
): DerivedNode<M> {
  const mirror = new Mirror(origin, measure);
  const totalOf = (cell: Cell<M>): M => {
    if (!(cell.fresh & TOTAL)) {
      let total = cell.result as M;
      if (cell.left !== null) total = combine(totalOf(cell.left), total);
      if (cell.right !== null) total = combine(total, totalOf(cell.right));
      cell.output = total;
      cell.fresh |= TOTAL;
    }
    return cell.output as M;
  };
  const whole = (): M => (mirror.tree.root === null ? empty : totalOf(mirror.tree.root));
  return (mirror.owner.view = new DerivedNode(function aggregate() {
    mirror.catchUp();
    mirror.rethrow();
    return untracked(whole);
  }));
}
