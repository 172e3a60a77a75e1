import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/**
 * A project's files, with changes that stay in memory until `save`. So a refusal changes nothing.
 *
 * @example
 * const draft = new Draft(root);
 * draft.write('package.json', draft.read('package.json').trim());
 * draft.save();
 */
export class Draft {
  constructor(
    private readonly root: string,
    /** By path from the root. `undefined` deletes the file. */
    private readonly changes = new Map<string, Buffer | undefined>(),
  ) {}

  /** A copy on which to try changes out. */
  fork(): Draft {
    return new Draft(this.root, new Map(this.changes));
  }

  read(file: string): string | undefined {
    return (this.changes.has(file) ? this.changes.get(file) : this.stored(file))?.toString();
  }

  write(file: string, content: string | Buffer | undefined): void {
    this.changes.set(file, typeof content === 'string' ? Buffer.from(content) : content);
  }

  /** Whether `save` would change this file. */
  differs(file: string): boolean {
    if (!this.changes.has(file)) return false;
    const [before, after] = [this.stored(file), this.changes.get(file)];
    return before && after ? !before.equals(after) : before !== after;
  }

  /** Writes all that differs, or nothing if a write fails. Returns whether anything differed. */
  save(): boolean {
    const done: [file: string, before: Buffer | undefined][] = [];
    try {
      for (const [file, after] of this.changes) {
        if (!this.differs(file)) continue;
        const before = this.stored(file);
        this.store(file, after);
        done.unshift([file, before]);
      }
    } catch (error) {
      for (const [file, before] of done) this.store(file, before);
      throw error;
    }
    return done.length > 0;
  }

  private stored(file: string): Buffer | undefined {
    const path = join(this.root, file);
    return existsSync(path) ? readFileSync(path) : undefined;
  }

  private store(file: string, content: Buffer | undefined): void {
    const path = join(this.root, file);
    const folder = dirname(path);
    if (content) {
      mkdirSync(folder, { recursive: true });
      return writeFileSync(path, content);
    }
    rmSync(path);
    if (readdirSync(folder).length === 0) rmdirSync(folder);
  }
}
