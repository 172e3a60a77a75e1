import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { command } from '../../cli/command';

export type Files = Record<string, string | object | undefined>;

export const DEPENDENCIES = { 'rx-lockstep': '^0.1.0', rxjs: '^7.8.0' };

/** How package.json names the stand-in. */
export const SPEC = expect.stringMatching(/^file:\.rx-lockstep\/rxjs-7\.8\.2-[\da-f]{8}\.tgz$/);

const temp = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'rx-lockstep-cli-')));
afterAll(() => fs.rmSync(temp, { recursive: true }));
beforeAll(() => void delete process.env.npm_config_user_agent);

/** A project on disk, with as little installed as the command reads. `undefined` leaves a file out. */
export function project(files: Files = {}) {
  const root = fs.mkdtempSync(join(temp, 'project-'));
  const read = (file: string) => fs.readFileSync(join(root, file), 'utf8');
  const write = (changes: Files) => {
    for (const [file, content] of Object.entries(changes)) {
      if (content === undefined) continue;
      const text = typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`;
      fs.mkdirSync(dirname(join(root, file)), { recursive: true });
      fs.writeFileSync(join(root, file), text);
    }
  };
  write({
    'package.json': { dependencies: DEPENDENCIES },
    'node_modules/rxjs/package.json': { name: 'rxjs', version: '7.8.2' },
    'node_modules/rx-lockstep/package.json': { name: 'rx-lockstep' },
    ...files,
  });
  const succeed = (...args: string[]) => {
    const { status, text } = command(args, root);
    if (status !== 0) throw new Error(text);
    return text;
  };
  return {
    root,
    read,
    write,
    json: (file = 'package.json') => JSON.parse(read(file)),
    adopt: () => succeed('adopt'),
    undo: () => succeed('adopt', '--undo'),
    /** Every file with its content, and every folder. */
    snapshot: () =>
      Object.fromEntries(
        fs
          .readdirSync(root, { recursive: true, encoding: 'utf8' })
          .map((path) => [path, fs.statSync(join(root, path)).isFile() && read(path)]),
      ),
  };
}

/** Adopts twice and undoes, checks that each is exact, and returns what `look` saw in between. */
export function roundTrip<T>(files: Files, look: (p: ReturnType<typeof project>) => T): T {
  const p = project(files);
  const original = p.snapshot();
  p.adopt();
  const adopted = p.snapshot();
  const seen = look(p);
  expect(p.adopt()).toMatch(/has adopted the drop-in, but it is not installed yet/);
  expect(p.snapshot()).toEqual(adopted);
  p.undo();
  expect(p.snapshot()).toEqual(original);
  return seen;
}
