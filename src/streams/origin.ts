/** Every join is made through here, so that a trace can wrap the method and learn the place. */
export const origin = {
  /** @param init Sets up the join for one subscriber. */
  of<F extends (...args: never[]) => unknown>(init: F): F {
    return init;
  },
};
