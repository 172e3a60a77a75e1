import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MessageChannel, Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { Subject } from 'rx-lockstep';
import { combineLatest } from 'rx-lockstep/operators';
import { expose, mirror } from 'rx-lockstep/remote';
import { first, firstValueFrom } from 'rxjs';
import { record } from '../support/record';

const BUNDLE = { bundle: true, platform: 'node', target: 'node20' } as const;
const { outputFiles } = buildSync({
  ...BUNDLE,
  entryPoints: [join(__dirname, 'peers/worker.ts')],
  write: false,
});
const start = (options = {}) => new Worker(outputFiles[0].text, { eval: true, ...options });

const CHANNELS = {
  'the Worker itself'() {
    const worker = start();
    return { worker, channel: worker };
  },
  'a MessagePort'() {
    const { port1: channel, port2: port } = new MessageChannel();
    return { worker: start({ workerData: { port }, transferList: [port] }), channel };
  },
};

test.each(Object.entries(CHANNELS))(
  'a thread computes the box, over %s, until it is terminated',
  async (_, open) => {
    const { worker, channel } = open();
    try {
      const points = new Subject<object>();
      const serving = expose(channel, { points });
      const { path, box, connection }: any = await mirror(channel);
      const pairs = record(combineLatest([path, box], (p: any, b: any) => [p.length, b.width]));
      for (let x = 1; x <= 500; x++) points.next({ x, y: 0 });
      await firstValueFrom(path.pipe(first((all: any) => all.length === 501)));
      expect(pairs).toEqual(Array.from({ length: 501 }, (_, x) => [x + 1, x]));

      const closed = firstValueFrom(connection.pipe(first((state) => state === 'closed')));
      await Promise.all([worker.terminate(), closed]);
      expect([serving.closed, path.length]).toEqual([true, 501]);
    } finally {
      await worker.terminate();
    }
  },
  60_000,
);

test("the manual's program with a Node worker ends by itself", () => {
  const folder = mkdtempSync(join(tmpdir(), 'remote-'));
  try {
    const outfile = join(folder, 'program.mjs');
    const entryPoints = [join(__dirname, 'peers/both-threads.mjs')];
    buildSync({ ...BUNDLE, entryPoints, format: 'esm', outfile });
    const options = { encoding: 'utf8', env: { NO_COLOR: '1' }, timeout: 50_000 } as const;
    expect(execFileSync(process.execPath, [outfile], options)).toBe('1\n');
  } finally {
    rmSync(folder, { recursive: true });
  }
}, 60_000);

test('a worker that exits without serving rejects the mirror', () =>
  expect(mirror(new Worker('', { eval: true }))).rejects.toThrow('before its channel closed'));
