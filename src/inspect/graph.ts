import type { TraceNode } from './types';

export interface Edge {
  readonly from: TraceNode;
  readonly to: TraceNode;
  readonly byHand: boolean;
}

/** A graph to draw. It takes nodes until it is full, and each edge once. */
export class Graph {
  readonly nodes = new Set<TraceNode>();
  /** Some node did not fit. */
  cut = false;
  private readonly byEnds = new Map<string, Edge>();

  constructor(private readonly maxNodes: number) {}

  get edges(): Edge[] {
    return [...this.byEnds.values()];
  }

  /** Returns whether the graph has the node now. */
  add(node: TraceNode): boolean {
    if (this.nodes.size < this.maxNodes) this.nodes.add(node);
    this.cut ||= !this.nodes.has(node);
    return this.nodes.has(node);
  }

  connect(from: TraceNode, to: TraceNode, byHand = false): boolean {
    if (!this.add(from) || !this.add(to)) return false;
    const ends = `${from.id} ${to.id}`;
    if (from !== to && !this.byEnds.has(ends)) this.byEnds.set(ends, { from, to, byHand });
    return true;
  }
}
