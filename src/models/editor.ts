/** Reads and edits containers, whether or not they belong to a model, all or nothing. */
import { splice } from './array-methods';
import { edit, opposite, reversible, type Change } from './change';
import { hasPosition, KeyOrder, moveToEnd, settleOrders } from './key-order';
import { accessOf, sizeOf, type Access } from './plain';
import { findNode } from './registry';

/** Up to this many positions in one container are found by counting. */
const MAX_COUNTS = 8;

/** The edits of one container outside any model, where no transaction can take them back. */
class Draft {
  private readonly access: Access;
  private readonly made: Change[] = [];
  /** Keys that count as deleted. They stay for now, as putting one back would cost all the others. */
  private readonly gone = new Set<unknown>();
  /** The keys as they were before the first of them left or moved. */
  private keys: unknown[] | null = null;
  private order: KeyOrder | null = null;
  private counts = 0;

  constructor(private readonly container: object) {
    this.access = accessOf(container)!;
  }

  hides(key: unknown): boolean {
    return this.gone.has(key);
  }

  size(): number {
    return sizeOf(this.container, this.access) - this.gone.size;
  }

  keyAt(position: number): unknown {
    if (this.order !== null || ++this.counts > MAX_COUNTS) return this.positions().keyAt(position);
    for (const key of this.access.keys(this.container)) {
      if (!this.gone.has(key) && position-- === 0) return key;
    }
  }

  write(change: Change): void {
    const { op, key, position } = change;
    if (op === 'delete' && this.order === null && hasPosition(this.access, key)) {
      this.gone.add(key);
      return;
    }
    if (op === 'add' && (position !== undefined || this.gone.has(key))) this.positions();
    const full = reversible(this.container, this.access, change);
    edit(this.container, this.access, this.order, full);
    this.made.push(full);
  }

  keep(): void {
    for (const key of this.gone) this.access.remove(this.container, key);
  }

  takeBack(): void {
    const { container, access } = this;
    for (const change of this.made.reverse()) {
      edit(container, access, null, opposite(container, change));
    }
    moveToEnd(container, access, this.keys ?? []);
  }

  private positions(): KeyOrder {
    if (this.order !== null) return this.order;
    const { container, access, gone } = this;
    this.keys = [...access.keys(container)].filter((key) => hasPosition(access, key));
    this.order = new KeyOrder(container, access);
    for (const key of gone) {
      this.write({ op: 'delete', key, oldValue: access.get(container, key), value: undefined });
    }
    gone.clear();
    return this.order;
  }
}

/** Use it inside a transaction, which takes back its edits to models. It takes no proxies. */
export class Editor {
  private readonly drafts = new Map<object, Draft>();

  has(container: object, key: unknown): boolean {
    return accessOf(container)!.has(container, key) && !this.drafts.get(container)?.hides(key);
  }

  /** Of a Map or a Set. */
  size(container: object): number {
    return this.drafts.get(container)?.size() ?? sizeOf(container, accessOf(container)!);
  }

  /** `position` must be less than the size. */
  keyAt(container: object, position: number): unknown {
    return (findNode(container)?.positions() ?? this.draft(container)).keyAt(position);
  }

  write(container: object, change: Change): void {
    const node = findNode(container);
    if (node === undefined) return this.draft(container).write(change);
    if (change.op !== 'splice') return node.write(change);
    const { length } = change.oldValue as unknown[];
    splice(node, change.key as number, length, change.value as unknown[]);
  }

  /** Runs `edits`. If that throws, the containers outside models are as before. */
  attempt(edits: () => void): void {
    try {
      edits();
    } catch (error) {
      settleOrders();
      for (const draft of this.drafts.values()) draft.takeBack();
      throw error;
    }
    settleOrders();
    for (const draft of this.drafts.values()) draft.keep();
  }

  private draft(container: object): Draft {
    let draft = this.drafts.get(container);
    if (draft === undefined) this.drafts.set(container, (draft = new Draft(container)));
    return draft;
  }
}
