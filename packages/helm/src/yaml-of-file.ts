import { FunctionError, type ByteString, type Value } from '@nx-manifests/gotemplate';
import { HelmError } from './error';
import { stringifyYaml } from './yaml';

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
