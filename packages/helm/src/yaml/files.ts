import { FunctionError, type ByteString, type Value } from '@nx-manifests/gotemplate';
import { HelmError } from '../error';
import { YamlError } from './syntax/error';
import { stringifyYaml } from './write/compact';

/** Turns a fault in YAML or in a file's encoding into an error that names the file. */
export function readingFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    const location = { file, line: error.line, column: error.column };
    throw new HelmError({ code: 'invalid-yaml', message: error.message, location });
  }
}

/** Helm's `toYaml` outside a template. `file` is where the data is from, and is named if it cannot be written. */
export function yamlOfFile(value: Value, file: string): ByteString {
  try {
    return stringifyYaml(value);
  } catch (error) {
    if (!(error instanceof FunctionError)) throw error;
    const message = `the data cannot be written as YAML: ${error.message.replace(/^yaml: /, '')}`;
    throw new HelmError({ code: 'unwritable', message, location: { file } });
  }
}
