import { fileURLToPath } from 'node:url';
import { context } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));

/** Serves the page to this machine only, rebuilt at each load. Without `port`, the first free from 8000. */
export async function serve(port) {
  const builder = await context({
    entryPoints: [`${folder}main.ts`, `${folder}worker.ts`],
    outdir: folder,
    bundle: true,
    target: 'es2022',
    format: 'esm',
    sourcemap: true,
    write: false,
  });
  try {
    await builder.rebuild();
    const server = await builder.serve({ host: '127.0.0.1', port, servedir: folder });
    return { url: `http://127.0.0.1:${server.port}/`, close: () => builder.dispose() };
  } catch (error) {
    await builder.dispose();
    throw error;
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { url } = await serve();
  console.log(`The drawing page is at ${url} (Ctrl+C stops it).`);
}
