import type { FieldPath, FileSystem } from '@nx-manifests/core';
import { decodeFile, locateKey, toBytes } from '@nx-manifests/helm';

/** The line where a values file writes a key, or else its nearest parent. None for a file in an archive. */
export function lineOf(files: FileSystem, file: string, path: FieldPath): number | undefined {
  const content = files.read(file);
  if (!content) return undefined;
  const documents = documentsOf(decodeFile(content)).reverse();
  const steps = path.map((step) => (typeof step === 'string' ? toBytes(step) : step));
  for (let length = steps.length; length > 0; length--) {
    for (const { text, linesBefore } of documents) {
      const position = locateKey(text, steps.slice(0, length));
      if (position) return linesBefore + position.line;
    }
  }
  return undefined;
}

/** A file of several documents is their merge, so the last one that has a key set it. */
function documentsOf(source: string): { text: string; linesBefore: number }[] {
  let lines = 0;
  return source.split(/^(?=---\s)/m).map((text) => {
    const linesBefore = lines;
    lines += text.split('\n').length - 1;
    return { text, linesBefore };
  });
}
