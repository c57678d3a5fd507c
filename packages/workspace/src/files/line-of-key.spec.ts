import { writeWorkspace } from '../testing';
import { lineOf } from './line-of-key';
import { WorkspaceFiles } from './workspace-files';

const TEXT = '# é\nx: 1\né:\n  b: 2';

test.each<[string, string | Buffer, number]>([
  ['plain text', TEXT, 4],
  ['CRLF', TEXT.replaceAll('\n', '\r\n'), 4],
  ['a byte-order mark', `\ufeff${TEXT}`, 4],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le'), 4],
  ['the last of several documents', `---\n${TEXT}\n---\n${TEXT}\n---\nx: 2`, 10],
  ['the last of a repeated key', `${TEXT}\n  b: 3`, 5],
  ['an alias, at its anchor', 'x: &x\n  b: 2\né: *x', 2],
])('finds the line in %s', (_, content, line) => {
  const files = new WorkspaceFiles(writeWorkspace({ 'values.yaml': content }));
  expect(lineOf(files, 'values.yaml', ['é', 'b'])).toBe(line);
});
