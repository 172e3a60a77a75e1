import { gzipSync } from 'node:zlib';

const BLOCK = 512;

/** The date that npm gives every file of a package. Some tools take zero for "no date". */
const MODIFIED = 499162500;

function header(path: string, size: number): Buffer {
  const block = Buffer.alloc(BLOCK);
  const octal = (value: number, at: number, digits: number): number =>
    block.write(value.toString(8).padStart(digits, '0'), at);
  // The name has 100 bytes, so the folders go in the prefix.
  const slash = path.lastIndexOf('/');
  block.write(path.slice(slash + 1), 0, 100);
  block.write(path.slice(0, slash), 345, 155);
  octal(0o644, 100, 7);
  octal(0, 108, 7);
  octal(0, 116, 7);
  octal(size, 124, 11);
  octal(MODIFIED, 136, 11);
  block.write('0', 156);
  block.write('ustar\u000000', 257);
  // The checksum counts its own field as spaces.
  block.fill(' ', 148, 156);
  const sum = block.reduce((total, byte) => total + byte, 0);
  block.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  return block;
}

/**
 * Packs files as a package that npm, pnpm and Yarn can install.
 *
 * @example
 * writeFileSync('a.tgz', pack(new Map([['package.json', Buffer.from('{}')]])));
 */
export function pack(files: ReadonlyMap<string, Buffer>): Buffer {
  const blocks = [...files].flatMap(([path, content]) => [
    header(`package/${path}`, content.length),
    content,
    Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK),
  ]);
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]), { level: 9 });
}
