import { join } from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { root, run } from '../support/run';
import type { Sample } from './markdown';

/** Compiles samples strictly, each as a module, and returns a lookup of a sample's type errors. */
export function typeCheck(samples: Sample[]): (sample: Sample) => string[] {
  const pathOf = (sample) =>
    join(root, `sample-${samples.indexOf(sample)}.${sample.language}`).replaceAll('\\', '/');
  const files = new Map(samples.map((sample) => [pathOf(sample), sample.code]));
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const options = {
    ...ts.parseJsonConfigFileContent(config, ts.sys, root).options,
    moduleDetection: ts.ModuleDetectionKind.Force,
    jsx: ts.JsxEmit.ReactJSX,
    allowJs: true,
    checkJs: true,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...files.keys()], options, host);

  return (sample) => {
    const file = program.getSourceFile(pathOf(sample));
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start, messageText }) =>
        `line ${sample.line + file.getLineAndCharacterOfPosition(start).line + 1}: ` +
        ts.flattenDiagnosticMessageText(messageText, '\n'),
    );
  };
}

const ONE_LINE_LOG = `console.log = (...values) => console.info(
  formatLogLine({ compact: true, breakLength: Infinity }, ...values));
import { formatWithOptions as formatLogLine } from 'node:util';`;

/** Runs a sample against the source, in a process of its own, and returns the lines it logged. */
export function logsOf({ code, language }: Sample): string[] {
  const [bundle] = buildSync({
    stdin: { contents: code, loader: language, resolveDir: root },
    tsconfig: join(root, 'tsconfig.json'),
    banner: { js: ONE_LINE_LOG },
    bundle: true,
    keepNames: true,
    platform: 'node',
    target: 'node20',
    format: 'esm',
    jsx: 'automatic',
    logLevel: 'silent',
    write: false,
  }).outputFiles;
  const output = run(process.execPath, ['--input-type=module'], {
    input: bundle.text,
    timeout: 20_000,
  });
  return output
    .split('\n')
    .slice(0, -1)
    .map((line) => line.trim());
}
