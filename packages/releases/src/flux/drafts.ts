import { diagnosticOf, unlessFaulty } from '@nx-manifests/core';
import { maskDiagnostic, MIN_SECRET_LENGTH, secretMasker, type Workspace } from '@nx-manifests/workspace';
import { Skip } from '../declared/field';
import { NOTHING, type Draft } from '../declared/draft';
import { withSecrets } from '../declared/inherited-secrets';
import { fieldsOf, namespaceOf } from './applied';
import type { Context } from './context';
import { withoutMarks } from './unknowns';

/** What a Kustomization or a HelmRelease resolves to. */
export type Content = Omit<Draft, 'name' | 'namespace' | 'declaredAt'>;

export function failedContent(error: unknown): Content {
  return {
    ...NOTHING,
    ...(error instanceof Skip ? { skipReason: error.message } : { fault: diagnosticOf(error) }),
  };
}

export function draftOf({ root: { workspace }, applied, secrets }: Context, content: Content): Draft {
  const fields = fieldsOf(workspace, applied);
  const { kind, name, namespace, source } = applied.resource;
  const target = unlessFaulty(() => fields.get('spec').get('targetNamespace').text());
  const draft: Draft = {
    ...content,
    name: withoutMarks(name) || 'unnamed',
    namespace: withoutMarks(target || namespaceOf(applied)),
    declaredAt: fields.location,
    resource: { kind, name: withoutMarks(name), namespace: withoutMarks(namespace) },
    skipReason: content.skipReason && withoutMarks(content.skipReason),
    // Kustomize hands on no value of a Secret by itself, but a secrets file may hold or patch this resource.
    knowsItsSecrets: !applied.applier.secretFiles.some((file) => {
      const text = textOf(workspace, file);
      return (
        file === source || (new RegExp(`^kind: *["']?${kind}\\b`, 'm').test(text) && text.includes(name))
      );
    }),
  };
  return secrets.length > 0 ? withFilledSecrets(workspace, draft, [...new Set(secrets)]) : draft;
}

/** For secrets that were filled into the declaration itself, and so may be in its name or its paths. */
function withFilledSecrets(workspace: Workspace, draft: Draft, texts: readonly string[]): Draft {
  const open = `${draft.declaredAt.file}\n${textOf(workspace, draft.declaredAt.file)}`;
  const hidden = texts.filter((text) => text.length >= MIN_SECRET_LENGTH && !open.includes(text));
  const why = 'values from a Secret are filled into it';
  const mask = secretMasker(workspace, [], texts);
  const checked = withSecrets(draft, { texts, why, mask, maskName: secretMasker(workspace, [], hidden) });
  return {
    ...checked,
    fault: checked.fault && maskDiagnostic(checked.fault, mask),
    maskedTexts: [...texts, ...(draft.maskedTexts ?? [])],
    whyUncached: draft.whyUncached ?? why,
  };
}

function textOf({ files }: Workspace, file: string): string {
  return unlessFaulty(() => files.read(file))?.toString() ?? '';
}
