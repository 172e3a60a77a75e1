export { assertNoLeaks } from './assert-no-leaks';
export { checkPipeline, type PipelineCheck } from './check-pipeline';
export { recordTurns, type TurnRecord } from './record-turns';
