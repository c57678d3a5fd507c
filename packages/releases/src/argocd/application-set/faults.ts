import { FunctionError } from '@nx-manifests/gotemplate';
import { parseYaml, YamlError, type ByteString, type Value } from '@nx-manifests/helm';

/** The set is valid, but its Applications cannot be known here. The message follows "skipped, because". */
export class Skip extends Error {}

/** Argo CD would refuse the set. The message quotes no parameter's value, which may be secret. */
export class Refusal extends Error {}

export function refuse(message: string): never {
  throw new Refusal(message);
}

/** Runs a step that reads YAML or merges data, and blames `subject` for its faults. */
export function blaming<T>(subject: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof YamlError) refuse(`line ${error.line} of ${subject}: ${error.message}`);
    if (error instanceof FunctionError) refuse(`${subject}: ${error.message}`);
    throw error;
  }
}

export function readYaml(text: ByteString, subject: string): Value {
  return blaming(subject, () => parseYaml(text));
}
