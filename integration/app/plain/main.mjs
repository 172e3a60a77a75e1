import { report } from './scenario.mjs';

globalThis.seen = report;
console.log(JSON.stringify(report));
