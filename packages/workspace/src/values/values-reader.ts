import { DiagnosticError } from '@nx-manifests/core';
import { parseValues, type Dict } from '@nx-manifests/helm';
import type { WorkspaceFiles } from '../files/workspace-files';
import { decrypt, isEncrypted, looksEncrypted } from './sops';

/** Parses, and if need be decrypts, each values file once. */
export class ValuesReader {
  private readonly parsed = new Map<string, { readonly content: Buffer; readonly values: Dict }>();

  constructor(private readonly files: WorkspaceFiles) {}

  /** `alreadyParsed` spares parsing a file again that the chart loader has read. */
  read(file: string, alreadyParsed?: Dict): Dict {
    const content = this.files.read(file) ?? failMissingValues(file);
    if (/\.gotmpl$/i.test(file) && content.includes('{{')) refuseTemplate(file);
    const known = this.parsed.get(file);
    if (known?.content === content) return known.values;
    const plain = alreadyParsed ?? parseValues(content, file);
    const values = looksEncrypted(content) && isEncrypted(plain) ? decrypt(this.files.root, file) : plain;
    this.parsed.set(file, { content, values });
    return values;
  }

  /** Frees a file's values. A later use parses it again. */
  unload(file: string): void {
    this.parsed.delete(file);
  }
}

export function failMissingValues(file: string): never {
  throw new DiagnosticError({
    code: 'missing-values',
    message: 'there is no such values file',
    location: { file },
  });
}

function refuseTemplate(file: string): never {
  throw new DiagnosticError({
    code: 'templated-values',
    message: 'a .gotmpl file is a Helmfile template, and cannot be read as plain values',
    location: { file, line: 1 },
    notes: ['write its values into a YAML file'],
  });
}

/** The parts of a workspace through which values are read. */
export interface ValuesAccess {
  readonly files: WorkspaceFiles;
  readonly values: Pick<ValuesReader, 'read'>;
}
