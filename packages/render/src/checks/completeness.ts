import type { Check } from './check';

/** Helm prints a document that lacks a kind or a name, so it is written, but Kubernetes will refuse it. */
export const checkCompleteness: Check = (resources) =>
  resources.flatMap(({ apiVersion, kind, name, generateName, source, line = 1 }) => {
    const missing = [!apiVersion && 'apiVersion', !kind && 'kind', !name && !generateName && 'metadata.name'];
    if (!missing.some(Boolean)) return [];
    const message = `a rendered document has no ${missing.filter(Boolean).join(' and no ')}`;
    return [{ code: 'incomplete-resource', message, location: { file: source, line } }];
  });
