import { adopt } from './adopt';
import { Refusal } from './refusal';
import { undo } from './undo';

const USAGE = `Usage: rx-lockstep adopt [--undo]

  adopt          make "rxjs" mean the drop-in, for this project and its dependencies
  adopt --undo   take that back`;

/**
 * Runs a command line in `folder`, and returns its exit status and what to print.
 *
 * @example
 * const { status, text } = command(['adopt', '--undo'], process.cwd());
 */
export function command(args: string[], folder: string): { status: number; text: string } {
  if (args.includes('--help') || args.includes('-h')) return { status: 0, text: USAGE };
  const unknown = args.find((arg, i) => arg !== (i === 0 ? 'adopt' : '--undo'));
  if (unknown !== undefined) return { status: 2, text: `Unknown argument: ${unknown}\n\n${USAGE}` };
  if (args.length === 0) return { status: 2, text: USAGE };
  try {
    return { status: 0, text: (args.length === 1 ? adopt : undo)(folder).join('\n') };
  } catch (error) {
    const isSystemError = 'syscall' in Object(error);
    if (!(error instanceof Refusal) && !isSystemError) throw error;
    return { status: 1, text: `${(error as Error).message}\nNothing was changed.` };
  }
}
