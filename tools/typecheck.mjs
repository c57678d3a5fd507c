// Type-checks one project with the root's tsconfig.json: node tools/typecheck.mjs <folder or file>…
// `tsc -p` takes no list of files, so it would need a tsconfig.json in every project.
import { join, resolve, sep } from 'node:path';
import ts from 'typescript';

const root = join(import.meta.dirname, '..');
const paths = process.argv.slice(2).map((path) => resolve(path) + sep);
const { config, error } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const files = fileNames.filter((file) => paths.some((path) => (resolve(file) + sep).startsWith(path)));
if (files.length === 0) throw new Error(`tsconfig.json includes no file in ${paths.join(', ')}`);

const program = ts.createProgram(files, options);
const diagnostics = ts.sortAndDeduplicateDiagnostics([
  ...(error ? [error] : errors),
  ...files.flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file))),
]);
process.stdout.write(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
process.exitCode = diagnostics.length > 0 ? 1 : 0;
