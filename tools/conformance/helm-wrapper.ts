import { isUtf8 } from 'node:buffer';

export const WRAPPER_RELEASE = 'release';

/**
 * The files of a chart that evaluates each template and prints the results in Base64,
 * so that Helm neither trims them nor checks them as YAML.
 */
export function wrapperChart(values: string, templates: readonly string[]): Record<string, string> {
  const files: Record<string, string> = {
    'Chart.yaml': 'apiVersion: v2\nname: conformance\nversion: 1.2.3\nappVersion: "4.5"\n',
    'values.yaml': values,
  };
  const isShared = templates.length > 1;
  const lines = ['{{ $values := .Values }}kind: Results'];
  templates.forEach((template, index) => {
    const file = `templates/_case-${index}.tpl`;
    files[file] = template;
    if (isShared) lines.push('{{ $_ := set . "Values" (deepCopy $values) }}');
    lines.push(`case-${index}: "{{ include "conformance/${file}" . | b64enc }}"`);
  });
  files['templates/results.yaml'] = `${lines.join('\n')}\n`;
  return files;
}

/** Each template's output, from the rendered wrapper chart. */
export function readOutputs(manifest: string): string[] {
  return Array.from(manifest.matchAll(/^case-\d+: "(.*)"$/gm), ([, encoded = '']) =>
    asJsonText(Buffer.from(encoded, 'base64')),
  );
}

/** In output that is not UTF-8, the bytes from 0x80 are written as the lone surrogates from U+DC80. */
function asJsonText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte)).join('');
}
