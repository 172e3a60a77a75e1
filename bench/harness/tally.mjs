import { libraries } from './libraries.mjs';

/** What a workload's subscribers saw in one run. */
export class Tally {
  sum = 0;
  count = 0;
  glitches = 0;
  /** The latest output, for workloads that sum only what stands after each write. */
  last = 0;

  reset() {
    this.sum = this.count = this.glitches = 0;
  }

  /** Throws unless the run was right. Only a glitchy library that did glitch may emit more. */
  check({ sum, count }, library) {
    if (this.glitches > 0 && !libraries[library].glitchy) {
      throw new Error(`Wrong result: ${this.glitches} glitches, expected none.`);
    }
    if (this.sum !== sum || (this.glitches > 0 ? this.count < count : this.count !== count)) {
      throw new Error(
        `Wrong result: ${this.count} values with sum ${this.sum}, expected ${count} with sum ${sum}.`,
      );
    }
  }
}
