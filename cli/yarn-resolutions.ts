/** A resolution for `rxjs` catches every major version. Packages that need another must keep it. */
import { admits7 } from './ranges';
import { blocksOf, type Block } from './yarn-lock';

const rangeOf = ({ dependencies }: Block): string | undefined =>
  dependencies.find(([name, range]) => name === 'rxjs' && !range.startsWith('file:'))?.[1];

const lastPartOf = ({ name }: Block): string => name.split('/').at(-1)!;

/**
 * The resolutions, in order, that give `spec` to all in a lock file who can take RxJS 7.
 *
 * @example
 * resolutions(lock, 'file:a.tgz'); // Map { 'rxjs@npm:^6.6.0' => 'npm:^6.6.0', 'rxjs' => 'file:a.tgz' }
 */
export function resolutions(lock: string, spec: string): Map<string, string> {
  const blocks = blocksOf(lock);
  const users = blocks.filter(rangeOf);
  const others = users.filter((block) => !admits7(rangeOf(block)!));
  if (others.length === 0 || /^__metadata:/m.test(lock)) {
    const ranges = others.map((block) => rangeOf(block)!);
    return new Map(ranges.map((range) => [`rxjs@${range}`, range])).set('rxjs', spec);
  }
  // Yarn 1 would offer a resolution to RxJS 6 to every peer, Angular too. So the others get none: the
  // pattern leaves out their names, and whoever shares such a name is listed again.
  const names = [...new Set(others.map(lastPartOf))];
  const namesakes = users.filter((b) => !others.includes(b) && names.includes(lastPartOf(b)));
  const globs = [`**/!(${names.join('|')})`, ...namesakes.flatMap((b) => globsOf(blocks, [b]))];
  return new Map(globs.map((glob) => [`${glob}/rxjs`, spec]));
}

/** Yarn 1 matches names only. Where two versions share one, their dependents tell them apart. */
function globsOf(blocks: Block[], chain: Block[]): string[] {
  const [top] = chain;
  const path = chain.map(({ name }) => name).join('/');
  if (blocks.filter(({ name }) => name === top.name).length === 1) return [`**/${path}`];
  const dependents = blocks.filter(
    (block) =>
      !chain.includes(block) &&
      block.dependencies.some((request) => top.requests.includes(request.join('@'))),
  );
  // The lock file does not say what the project itself depends on.
  return dependents.length > 0 ? dependents.flatMap((b) => globsOf(blocks, [b, ...chain])) : [path];
}
