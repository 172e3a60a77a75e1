const SCALES = { ns: ['ns', 'µs', 'ms'], B: ['B', 'kB', 'MB'] };

const digits = (value, count) => String(Number(value.toPrecision(count)));

export function quantity(value, unit) {
  const step = Math.abs(value) >= 1e6 ? 2 : Math.abs(value) >= 1e3 ? 1 : 0;
  return `${digits(value / 1000 ** step, 3)} ${SCALES[unit][step]}`;
}

export const ratio = (value) => (value < 0.1 ? value.toPrecision(2) : value.toFixed(2));

export const ratioWithSpread = ({ value, low, high }) =>
  low === high ? ratio(value) : `${ratio(value)} (${ratio(low)}–${ratio(high)})`;

export const count = (value) => (value < 100 ? digits(value, 3) : String(Math.round(value)));

export const machine = ({ hardware, node }) => `${hardware}, Node ${node}`;

export const method = ({ options: { quick, rounds, ms } }) =>
  quick
    ? 'A quick run: it checks results, and its figures mean nothing.'
    : `Median and range of ${rounds} ${rounds === 1 ? 'round' : 'rounds'} of ${ms} ms.`;
