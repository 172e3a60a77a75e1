/** Runs a command. Its errors are for the user, so they are printed without a stack. */
export async function command(main) {
  try {
    await main();
  } catch (error) {
    console.error(`bench: ${error.message}`);
    process.exitCode = 1;
  }
}

export function positiveInteger(flag, text) {
  if (!/^[1-9]\d*$/.test(text)) {
    throw new Error(`--${flag} takes a whole number above 0, not "${text}".`);
  }
  return Number(text);
}

/** Reports steps on stderr: one changing line on a terminal, a line a stage in a log. */
export function progress(steps) {
  const { stderr } = process;
  const start = Date.now();
  let done = 0;
  let lastStage;
  return {
    step(stage, detail) {
      const seconds = Math.round((Date.now() - start) / 1000);
      const line = `[${++done}/${steps}, ${seconds} s] ${stage}`;
      if (stderr.isTTY) stderr.write(`\r\x1b[K${line}: ${detail}`);
      else if (stage !== lastStage) stderr.write(`${line}\n`);
      lastStage = stage;
    },
    end: () => stderr.write(stderr.isTTY ? '\r\x1b[K' : '\n'),
  };
}
