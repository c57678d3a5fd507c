// The template functions that reach for files, variables, programs or the network.
import {
  formatLocation,
  joinPath,
  type Diagnostic,
  type DirectoryEntry,
  type SourceLocation,
} from '@nx-manifests/core';
import {
  contextFunction,
  FunctionError,
  goFunction,
  GoObject,
  STRING_SLICE,
  typedSlice,
  type GoFunction,
} from '@nx-manifests/gotemplate';
import { toBytes, toText, type ByteString, type Value } from '@nx-manifests/helm';
import type { Inputs } from '../context/inputs';
import { placeholderFor } from '../context/unknown';

/** One run of a template, as its functions see it. */
export interface Run {
  readonly inputs: Inputs;
  /** Where relative paths start. */
  readonly directory: string;
  /** Where the running function was called. */
  location(): SourceLocation;
  include(name: ByteString, data: Value): ByteString;
  tpl(text: ByteString, data: Value): ByteString;
}

export const outsideFunctions: Record<string, GoFunction> = {
  env: contextFunction(['string'], variable),
  requiredEnv: contextFunction(['string'], requiredVariable),
  expandenv: contextFunction(['string'], (run: Run, text) =>
    text.replace(/\$(?:\{([^}]*)\}|([*#$@!?\d-]|\w+))/g, (_, braced?: string, bare?: string) =>
      variable(run, braced ?? bare!),
    ),
  ),
  readFile: contextFunction(['string'], readFile),
  isFile: contextFunction(['string'], (run: Run, path) => run.inputs.isFile(locate(run, path))),
  isDir: contextFunction(['string'], (run: Run, path) => run.inputs.isFolder(locate(run, path))),
  readDir: contextFunction(['string'], readDir),
  readDirEntries: contextFunction(['string'], (run: Run, path) =>
    list(run, path).map((entry) => new DirEntry(entry)),
  ),
  include: contextFunction(['string', 'any'], (run: Run, name, data) => run.include(name, data)),
  tpl: contextFunction(['string', 'any'], (run: Run, text, data) => run.tpl(text, data)),
  exec: neverRun('exec', 'runs a program'),
  envExec: neverRun('envExec', 'runs a program'),
  fetchSecretValue: neverRun('fetchSecretValue', 'fetches a secret'),
  expandSecretRefs: neverRun('expandSecretRefs', 'fetches secrets'),
  getHostByName: neverRun('getHostByName', 'asks the network'),
};

/** The placeholder for the result of a function that is not called. */
export function unknownResult(run: Run, name: string, does: string): ByteString {
  const reason = `it needs '${name}', which ${does} (${formatLocation(run.location())})`;
  return (run.inputs.placeholder = placeholderFor(reason));
}

function neverRun(name: string, does: string): GoFunction {
  return { ...contextFunction([], (run: Run) => unknownResult(run, name, does)), rest: 'any' };
}

function variable({ inputs }: Run, name: ByteString): ByteString {
  return toBytes(inputs.variable(toText(name)) ?? '');
}

function requiredVariable(run: Run, name: ByteString): ByteString {
  const value = variable(run, name);
  if (value !== '') return value;
  const fault: Diagnostic = {
    code: 'missing-variable',
    message: `the environment variable ${toText(name)} is required, but is not set`,
    location: run.location(),
  };
  run.inputs.missing.push(fault);
  return (run.inputs.placeholder = placeholderFor(fault));
}

function locate({ inputs, directory }: Run, path: ByteString): string {
  return inputs.locate(directory, toText(path));
}

function readFile(run: Run, path: ByteString): ByteString {
  const file = locate(run, path);
  const content = run.inputs.read(file);
  if (!content) throw new FunctionError(`there is no file ${file}`);
  if (run.inputs.workspace.holdsSecrets(file, [])) run.inputs.secretFiles.add(file);
  return content.toString('latin1');
}

function readDir(run: Run, path: ByteString): Value[] {
  const files = list(run, path).flatMap(({ name, isDirectory }) =>
    isDirectory ? [] : joinPath('.', `${path || '.'}/${toBytes(name)}`),
  );
  return typedSlice(files.length > 0 ? STRING_SLICE : { ...STRING_SLICE, isNil: true }, files);
}

function list(run: Run, path: ByteString): readonly DirectoryEntry[] {
  const entries = run.inputs.list(locate(run, path));
  if (!entries) throw new FunctionError(`there is no folder ${locate(run, path)}`);
  return entries;
}

class DirEntry extends GoObject {
  readonly typeName = 'fs.DirEntry';
  readonly kind = 'struct';

  constructor(private readonly entry: DirectoryEntry) {
    super();
  }

  override method(name: string): GoFunction | undefined {
    if (name === 'Name') return goFunction([], () => toBytes(this.entry.name));
    return name === 'IsDir' ? goFunction([], () => this.entry.isDirectory) : undefined;
  }
}
