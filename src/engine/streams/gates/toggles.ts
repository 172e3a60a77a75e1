/** The inputs of a toggle: rank 0 has the openings, rank 1 the source, and each later one a closing. */
import { ctx } from '../../core/context';
import type { Port } from '../port';

/**
 * Whether a value of `port` leaves `rival` alone. The order of a closing and an opening, or of two
 * closings, must not undo a tie with the source.
 */
export function leavesClosing(rival: Port, port: Port): boolean {
  if (rival.rank <= 1) return false;
  const isWaiting = ({ rank, clearingAt }: Port): boolean => rank === 1 && clearingAt === ctx.level;
  return port.rank === 0 || (port.rank > 1 && port.feed.inputs.holding.some(isWaiting));
}
