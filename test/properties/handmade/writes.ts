/** The writes of one run, as its log shows them, and the two ways in which their order may bend. */
import { isFrom, SHARES, type Node } from './program';
import type { Entry } from './run';

const stepOf = (write = '') => write.split('.')[1];

export class Writes {
  private readonly bySubject: Map<Node, string[]>;
  /** How many have not returned. */
  private depth = 0;
  /** Those that a catch-up may have made before their time, and what has followed from those. */
  private readonly early = new Set<string>();
  /** Those that have begun, and that nobody has been seen to get. */
  private readonly unheard = new Set<string>();
  /** Those that may have ended the wait of a join, whose older values have led to further writes. */
  private readonly hurrying = new Set<string>();
  /** Of those that no reader has placed, the last write inside each, which it may come after. */
  private readonly mayFollow = new Map<string, string>();

  constructor(private readonly nodes: Node[]) {
    this.bySubject = new Map(nodes.map((n) => [n, n.kind === 'BehaviorSubject' ? ['0'] : []]));
  }

  to(subject: Node): string[] {
    return this.bySubject.get(subject);
  }

  /** @param got The value that the writer has been given. */
  begin({ node, value, target }: Entry, got = '') {
    const isEarly = (write: string) => stepOf(write) === stepOf(value) && got.includes(write);
    if (this.depth++ >= 2 || [...this.early].some(isEarly)) this.early.add(value);
    for (const open of this.unheard) {
      if (this.mayBeHurried(node.root) && !got.includes(open)) this.hurrying.add(open);
    }
    this.unheard.add(value);
    this.to(target).push(value);
  }

  hear(write: string) {
    this.unheard.delete(write);
  }

  end(write: string) {
    if (this.mayComeLater(write)) {
      const siblings = [...this.bySubject.values()].find((all) => all.includes(write));
      this.mayFollow.set(write, siblings.at(-1));
    }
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

  /** Without the wait, those writes would have been made by then. All readers have to agree on that. */
  letHurriedGoFirst(writes: string[], at: number, value: string) {
    if (!this.mayComeLater(writes[at]) || !writes.includes(value, at)) return;
    writes.splice(at, 0, ...writes.splice(writes.indexOf(value, at), 1));
  }

  /** A replay that gives `value` shows that it goes before the earlier writes that nobody has heard. */
  placeReplay(writes: string[], value: string) {
    const later = writes
      .slice(0, writes.indexOf(value) + 1)
      .filter((w) => w !== value && this.mayComeLater(w));
    for (const write of later) writes.splice(writes.indexOf(write), 1);
    writes.splice(writes.indexOf(value) + 1, 0, ...later);
  }

  /** Where the latest write is, for a replay that gives `value`. */
  latestIn(writes: string[], value: string) {
    return writes.findLastIndex((write) => write === value || !this.mayComeLater(write));
  }

  mayBeLatest(subject: Node, value: string) {
    const writes = this.to(subject);
    const last = writes.at(-1);
    if (writes[this.latestIn(writes, value)] === value) return true;
    if (last !== undefined && this.mayFollow.get(value) === last) return true;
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
