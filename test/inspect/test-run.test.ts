import { spawnSync } from 'node:child_process';
import { root } from '../support/run';

test('one line in a setup file reports the differences of a Jest run', () => {
  const project = `${root}/test/inspect/project`;
  const options = [
    '-i',
    `--setupFilesAfterEnv=${project}/setup.ts`,
    '--testMatch=**/project/*.spec.ts',
  ];
  const jest = [require.resolve('jest/bin/jest'), ...options];
  const { status, stdout, stderr } = spawnSync(process.execPath, jest, {
    cwd: root,
    encoding: 'utf8',
  });
  expect(stdout + stderr).toMatch(
    /1 place differs from RxJS\.\s+glitch: combineLatest at \S+totals\.spec\.ts:7:\d+\s+RxJS: +\[2, 3\], then \[2, 6\]\s+rx-lockstep: \[2, 6\]/,
  );
  expect(status).toBe(0);
}, 120_000);
