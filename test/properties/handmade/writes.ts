/** The writes of one run, as its log shows them, and the two ways in which their order may bend. */
import { isFrom, SHARES, type Node } from './program';
import type { Entry } from './run';

const stepOf = (write = '') => write.split('.')[1];

export class Writes {
  private readonly begun = new Set(['0']);
  /** How many have not returned. */
  private depth = 0;
  /** Those that a catch-up may have made before their time, and what has followed from those. */
  private readonly early = new Set<string>();
  /** Those that have begun, and that nobody has been seen to get. */
  private readonly unheard = new Set<string>();
  /** Those that may have ended the wait of a join, whose older values have led to further writes. */
  private readonly hurrying = new Set<string>();

  /** @param order Each subject's values, as a subscriber that only listens has got them. */
  constructor(
    private readonly nodes: Node[],
    readonly order: Map<Node, string[]>,
  ) {}

  /** Those that have been made by now. */
  to(subject: Node): string[] {
    const all = this.order.get(subject);
    const next = all.findIndex((write) => !this.begun.has(write));
    return next === -1 ? all : all.slice(0, next);
  }

  /** @param got The value that the writer has been given. */
  begin({ node, value }: Entry, got = '') {
    const isEarly = (write: string) => stepOf(write) === stepOf(value) && got.includes(write);
    if (this.depth++ >= 2 || [...this.early].some(isEarly)) this.early.add(value);
    for (const open of this.unheard) {
      if (this.mayBeHurried(node.root) && !got.includes(open)) this.hurrying.add(open);
    }
    this.unheard.add(value);
    this.begun.add(value);
  }

  /** Without the wait, a hurried join would have written by then. Nothing else may overtake a write. */
  isInPlace({ value, target }: Entry) {
    const all = this.order.get(target);
    const overtaken = all.slice(all.indexOf(value) + 1).filter((write) => this.begun.has(write));
    return all.includes(value) && overtaken.every((write) => this.mayComeLater(write));
  }

  hear(write: string) {
    this.unheard.delete(write);
  }

  end(write: string) {
    this.depth--;
    this.unheard.delete(write);
  }

  /** Whether a `combineLatest` that stops waiting can run the tree of `root`, or have it pulled. */
  private mayBeHurried(root: Node): boolean {
    const isReadByOne = (node: Node) => node.source === root && this.mayBeHurried(node.root);
    return (
      isFrom(root, ({ kind }) => kind === 'combineLatest') ||
      (SHARES.includes(root.kind) && this.nodes.some(isReadByOne))
    );
  }

  private mayComeLater(write: string) {
    return this.unheard.has(write) && this.hurrying.has(write);
  }

  /** Where the latest write is, for a replay that gives `value`. */
  latestIn(subject: Node, value: string) {
    return this.to(subject).findLastIndex((write) => write === value || !this.mayComeLater(write));
  }

  mayBeLatest(subject: Node, value: string) {
    const writes = this.to(subject);
    const last = writes.at(-1);
    if (writes[this.latestIn(subject, value)] === value) return true;
    // A share that has been connected in the step of the latest write may have heard only early ones.
    return subject.kind === 'Subject' && this.early.has(value) && stepOf(value) === stepOf(last);
  }

  /** What a newcomer may get after all. A hurried join subscribes before the write that hurries it. */
  forNewcomer(subject: Node, step: number): string[] {
    const mayHear = (write: string) =>
      (this.early.has(write) && stepOf(write) === String(step)) || this.unheard.has(write);
    return subject.kind === 'Subject' ? this.to(subject).filter(mayHear) : [];
  }
}
