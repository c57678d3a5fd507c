import { FunctionError } from '@nx-manifests/gotemplate';

/** Data that Helm cannot write as JSON or YAML. `toJson` and `toYaml` then give ''; their `must` forms fail. */
export class UnwritableError extends FunctionError {}
