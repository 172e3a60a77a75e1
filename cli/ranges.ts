const BOUND = /^(>=?|<=?|[~^=]?)v?(\d+|[x*])((?:\.[\dx*]+)*)/;

function boundAdmits7(bound: string): boolean {
  const [, sign, major, rest] = BOUND.exec(bound) ?? [];
  if (major === undefined) return bound === '' || bound === 'latest';
  if (major === 'x' || major === '*') return true;
  const n = Number(major);
  if (sign === '<') return n > 7 || (n === 7 && /[1-9]/.test(rest));
  if (sign === '<=') return n >= 7;
  return sign.startsWith('>') ? n <= 7 : n === 7;
}

/**
 * Whether a range of versions has one of RxJS 7 in it. Those who ask for no such keep their own RxJS.
 *
 * @example
 * admits7('^6.5.3 || ^7.4.0'); // true
 */
export function admits7(range: string): boolean {
  return range
    .replace(/^npm:(rxjs@)?/, '')
    .replace(/(\S+) - (\S+)/g, '>=$1 <=$2')
    .replace(/([<>=~^]) +/g, '$1')
    .split('||')
    .some((bounds) => bounds.trim().split(/ +/).every(boundAdmits7));
}
