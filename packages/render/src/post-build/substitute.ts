import { DiagnosticError, diagnosticOf, fieldAt, type Resource } from '@nx-manifests/core';
import { toBytes, toText, yamlOfFile } from '@nx-manifests/helm';
import { locateText, type WorkspaceFiles } from '@nx-manifests/workspace';
import { resourcesOf } from '../resources/from-documents';
import { parseDocument } from '../resources/written-documents';
import { expandVariables, ExpansionError, type Resolver } from './expand';

const OPT_OUT = 'kustomize.toolkit.fluxcd.io/substitute';

/** Whether SOPS has encrypted it. Any change would break its checksum. */
export function isEncryptedResource(resource: Resource): boolean {
  return resource.text.includes('ENC[') && resource.data().get('sops') instanceof Map;
}

function optsOutOfSubstitution(resource: Resource): boolean {
  return ['labels', 'annotations'].some(
    (key) => fieldAt(resource.data(), 'metadata', key, OPT_OUT) === 'disabled',
  );
}

export function takesSubstitution(resource: Resource): boolean {
  return /\$[${]/.test(resource.text) && !optsOutOfSubstitution(resource) && !isEncryptedResource(resource);
}

/** Flux fills variables into a resource's YAML text, so a value may change a field's type. */
export function substituteIn(files: WorkspaceFiles, resource: Resource, resolve: Resolver): Resource {
  if (!takesSubstitution(resource)) return resource;
  const { kind, name, source } = resource;
  const text = expandIn(files, resource, resolve);
  const fail = (problem: string): never => {
    throw new DiagnosticError({
      code: 'substitution',
      message: `once its variables are filled in, ${kind}/${name} ${problem}`,
      location: locateText(files, source, '${'),
    });
  };
  let filled: Resource | undefined;
  try {
    filled = resourceFromText(text, source);
  } catch (error) {
    // What the parser quotes may be a part of a secret, which no mask would find.
    fail(`is not valid YAML: ${diagnosticOf(error).message.replace(/(['"`]).{2,}\1/s, '…')}`);
  }
  return filled?.name && filled.kind && filled.apiVersion ? filled : fail('has no name, kind or apiVersion');
}

/** In the layout that Kustomize prints. */
export function resourceFromText(text: string, source: string): Resource | undefined {
  const data = parseDocument({ text: toBytes(text), line: 1 }, source);
  return data instanceof Map
    ? resourcesOf({ data, text: yamlOfFile(data, source), path: source })[0]
    : undefined;
}

function expandIn(files: WorkspaceFiles, { kind, name, source, text }: Resource, resolve: Resolver): string {
  try {
    return expandVariables(toText(text), resolve);
  } catch (error) {
    if (!(error instanceof ExpansionError)) throw error;
    const { variable } = error;
    throw new DiagnosticError({
      code: 'substitution',
      message: `${error.message}, in ${kind}/${name}`,
      location: locateText(files, source, error.start),
      notes: [
        ...(variable ? [`set it in the Kustomization's 'postBuild', or write \${${variable}:=default}`] : []),
        `to keep the text as it is, write $\${…}, or annotate the resource with ${OPT_OUT}: disabled`,
      ],
    });
  }
}
