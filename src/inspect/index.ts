export { toDot, toMermaid } from './diagram';
export { toHtml } from './html';
export { named } from './named';
export { trace, type Recording } from './trace';
export type { TraceNode, TraceStep, TraceTurn, TraceWarning } from './types';
export { why } from './why';
