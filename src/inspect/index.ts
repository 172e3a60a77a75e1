export { toDot, toMermaid } from './diagram';
export { toHtml } from './html';
export { named } from './named';
export { reportDifferences } from './report-differences';
export { trace, type Recording } from './trace';
export type { TraceDifference, TraceNode, TraceStep, TraceTurn, TraceWarning } from './types';
export { why } from './why';
