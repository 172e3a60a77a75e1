/**
 * Remembers how containers have changed, so that a copy can be made later of how they were.
 *
 * A child that points to its parent reaches the whole model. To copy that for each patch would cost
 * the model's size each time, so such a patch keeps a moment of a `Past`, and copies on demand.
 */
import { edit, opposite, type Change } from './change';
import { contentsOf, shallowCopy } from './copy';
import { KeyOrder } from './key-order';
import type { ModelNode } from './model-node';
import { findNode } from './registry';
import { ModelCopier } from './snapshot';

/** A change, or the contents with which a container ceased to be followed. */
type Event = { readonly moment: number } & ({ change: Change } | { contents: object });

export class Past {
  /** The number of events so far. */
  now = 0;
  private readonly events = new WeakMap<ModelNode, Event[]>();

  note(node: ModelNode, change: Change): void {
    this.add(node, { moment: this.now++, change });
  }

  /** Call it when the changes of `node` will be noted no longer. */
  keep(node: ModelNode): void {
    this.add(node, { moment: this.now++, contents: shallowCopy(contentsOf(node)) });
  }

  /** What `node` held at `moment`. The result must not be changed. */
  contentsAt(node: ModelNode, moment: number): object {
    const changes: Change[] = [];
    let contents: object | undefined;
    for (const event of this.events.get(node) ?? []) {
      if (event.moment < moment) continue;
      if ('contents' in event) {
        contents = event.contents;
        break;
      }
      changes.push(event.change);
    }
    contents ??= contentsOf(node);
    if (changes.length === 0) return contents;
    const earlier = shallowCopy(contents);
    const reorders = changes.some(({ position }) => position !== undefined);
    const order = reorders ? new KeyOrder(earlier, node.access) : null;
    for (const change of changes.reverse()) {
      edit(earlier, node.access, order, opposite(earlier, change));
    }
    order?.settle();
    return earlier;
  }

  private add(node: ModelNode, event: Event): void {
    if (!this.events.get(node)?.push(event)) this.events.set(node, [event]);
  }
}

/** Copies parts of a model, as they were at one moment. */
export class PastCopier extends ModelCopier {
  constructor(
    private readonly past: Past,
    private readonly moment: number,
  ) {
    super();
  }

  protected override read(container: object): object {
    const node = findNode(container);
    return node === undefined ? container : this.past.contentsAt(node, this.moment);
  }
}
