/** A program as text, as a failure prints it, and back. */
import type { Node, Program, Write } from './program';

export function listingOf({ nodes, steps, spied }: Program): string {
  return [
    spied ? '\nspied' : '',
    ...nodes.filter((node) => node === node.root && node.kind !== 'read').map(show),
    steps.map(({ type, node }) => `${type} ${node.name}`).join(', '),
  ].join('\n');
}

function show({ name, kind, inputs, source, write }: Node): string {
  const parts = source ? [source.name] : inputs.map(show);
  if (write) parts.push(`${write.conditional ? 'may write' : 'writes'} ${write.target.name}`);
  if (write?.second) parts.push(`then ${write.second.name}`);
  if (write?.ends != null) parts.push(`ends subscriber ${write.ends}`);
  if (write?.flag) parts.push(`flag ${write.flag}`);
  if (write?.read) parts.push(show(write.read));
  return `${name}=${kind}(${parts.join(', ')})`;
}

export function programOf(listing: string): Program {
  const lines = listing.trim().split(/\s*\n\s*/);
  const spied = lines[0] === 'spied';
  const words = lines
    .slice(Number(spied), -1)
    .join(' ')
    .match(/\w+|\)/g);
  const nodes: Node[] = [];
  const named = (name: string) => nodes.find((node) => node.name === name);

  function read(name: string, parent?: Node): Node {
    const node = { name, kind: words.shift(), parent, inputs: [] } as Node;
    nodes.push(node);
    node.root = parent?.root ?? node;
    for (let word; (word = words.shift()) !== ')';) {
      const { write } = node;
      if (node.kind === 'from') node.source = named(word);
      else if (word === 'may' || word === 'writes') node.write = readWrite(word === 'may');
      else if (word === 'then') write.second = named(words.shift());
      else if (word === 'ends') write.ends = Number(words.splice(0, 2)[1]);
      else if (word === 'flag') write.flag = words.shift();
      else if (write) write.read = read(word);
      else node.inputs.push(read(word, node));
    }
    return node;
  }

  function readWrite(conditional: boolean): Write {
    const target = named(words.splice(0, conditional ? 2 : 1).at(-1));
    return { target, conditional, flag: null, read: null, second: null, ends: null };
  }

  while (words.length > 0) read(words.shift());
  const steps = lines
    .at(-1)
    .split(', ')
    .map((step) => step.split(' '));
  return {
    nodes,
    spied,
    steps: steps.map(([type, name]) => ({ type, node: named(name) })),
  } as Program;
}
