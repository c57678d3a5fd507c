import { unlessFaulty, type FileSystem, type SourceLocation } from '@nx-manifests/core';

/** The first line of a file that holds `text`, or else its first line. A file in an archive has no line. */
export function locateText(files: FileSystem, file: string, text: string): SourceLocation {
  const content = unlessFaulty(() => files.read(file))?.toString();
  if (content === undefined) return { file };
  return { file, line: content.slice(0, Math.max(content.indexOf(text), 0)).split('\n').length };
}
