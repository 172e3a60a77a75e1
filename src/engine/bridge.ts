import { FIRST_WRITE } from './cause';
import { ctx } from './context';
import { noteWriter } from './habits';
import { Inlet, reenter } from './inlet';
import { SignalTap } from './signal-tap';

/**
 * Plugs the stream half of the engine into the signal half, which imports none of it, so that a
 * bundle with signals alone stays small. The modules of fan-outs and of inputs call it as they load.
 */
export function bridgeHalves(): void {
  ctx.cause ??= FIRST_WRITE;
  ctx.streams ??= {
    tap: (subscriber) => new SignalTap(subscriber),
    noteWrite: (state) => noteWriter(Inlet.of(state).feed),
    reenter,
  };
}
