/** The `rx-lockstep` command. It loads neither RxJS nor the engine, so it runs in a broken install. */
import { command } from './command';

const { status, text } = command(process.argv.slice(2), process.cwd());
(status === 0 ? console.log : console.error)(text);
process.exitCode = status;
