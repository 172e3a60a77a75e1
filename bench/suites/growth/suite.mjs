import { growthRatio } from '../../harness/targets.mjs';
import { diamonds } from '../signals/suite.mjs';
import { ladder } from '../streams/suite.mjs';

const KINDS = { signal: diamonds.expected, stream: ladder.expected };
const WRITES = 50;
const [FEW, MANY] = [2000, 20_000];
const [SHORT, TALL] = [10, 100];

const beside = (kind, unrelated) => ({
  name: `${kind}-beside-${unrelated}`,
  about: `a write through 4 ${kind} diamonds, beside ${unrelated} unrelated live ones`,
  builder: `${kind}-beside`,
  params: { height: 4, width: 2, writes: WRITES, unrelated },
  ops: WRITES,
  expected: KINDS[kind],
});

const ladderOf = (kind, height) => ({
  name: `${kind}-ladder-${height}`,
  about: `one diamond's share of a write through ${height} stacked ${kind} diamonds`,
  builder: `${kind}-ladder`,
  params: { height, width: 2, writes: WRITES },
  ops: WRITES * height,
  expected: KINDS[kind],
});

const sized = (builder, about) => ({
  title: `time for ${about}, at ten times the size`,
  pair: [1000, 10_000].map((size) => ({
    name: `${builder}-${size}`,
    about: `${about}, of ${size}`,
    builder,
    params: { size },
    ops: size,
    expected: () => ({ sum: size, count: size }),
  })),
  limit: 3,
});

// Both ratios are ideally 1, and 10 if the cost grows by one more power. The limits leave room for
// noise, and for a taller ladder's fitting less well in the processor's cache.
const comparisons = Object.keys(KINDS).flatMap((kind) => [
  {
    title: `a ${kind} write beside ten times as many unrelated nodes`,
    pair: [beside(kind, FEW), beside(kind, MANY)],
    limit: 1.2,
  },
  {
    title: `time per diamond in a ${kind} ladder ten times as tall`,
    pair: [ladderOf(kind, SHORT), ladderOf(kind, TALL)],
    limit: 1.5,
  },
]);
comparisons.push(
  sized('reversed-merge', 'one input of a merge of shares that were connected in reverse'),
  sized('pulled-burst', 'one event of a burst that a combineLatest pulls through a share'),
);

export default {
  title: 'Growth',
  order: 80,
  libraries: ['lockstep'],
  workloads: comparisons.flatMap(({ pair }) => pair),
  targets: comparisons.map(({ title, pair: [small, large], limit }) =>
    growthRatio({ title, small: small.name, large: large.name, limit }),
  ),
};
