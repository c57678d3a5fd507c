import type { Document, Pair, ParsedNode } from 'yaml';

export interface Declaration {
  readonly extends?: string;
  readonly namespace?: string;
  readonly apps?: readonly string[];
}

function yaml(): typeof import('yaml') {
  return require('yaml') as typeof import('yaml');
}

/** Adds environments to a settings file's text. Lines are inserted, so comments and layout stay. */
export function declareEnvironments(text: string, added: ReadonlyMap<string, Declaration>): string {
  const document = yaml().parseDocument(text);
  const edited = insertLines(text.replaceAll('\r\n', '\n'), added) ?? reprint(document, added);
  return text.includes('\r\n') ? edited.replace(/\r?\n/g, '\r\n') : edited;
}

/** Returns `undefined` if the file's layout allows no inserted line, as in flow style. */
function insertLines(text: string, added: ReadonlyMap<string, Declaration>): string | undefined {
  const { isMap, isScalar, parseDocument } = yaml();
  const { contents } = parseDocument(text);
  if (contents === null) return insertAfter(text, text.length, 'environments:\n' + entries(added, 2));
  if (!isMap(contents) || contents.flow || columnOf(text, contents.range[0]) > 0) return undefined;

  const pair = contents.items.find(({ key }) => isScalar(key) && key.value === 'environments');
  if (!pair) return insertAfter(text, endOf(contents), 'environments:\n' + entries(added, 2));
  const [first] = isMap(pair.value) && !pair.value.flow ? pair.value.items : [];
  return first && insertAfter(text, endOf(pair.value!), entries(added, columnOf(text, first.key.range[0])));
}

/** Where a node's last value ends. A block's own range may reach over the comments that follow it. */
function endOf(node: ParsedNode): number {
  if (!yaml().isCollection(node) || node.flow) return node.range[1];
  const last = node.items.at(-1) as ParsedNode | Pair<ParsedNode, ParsedNode | null>;
  return endOf(yaml().isPair(last) ? (last.value ?? last.key) : last);
}

function insertAfter(text: string, offset: number, lines: string): string {
  const whole = text === '' || text.endsWith('\n') ? text : `${text}\n`;
  const at = whole.indexOf('\n', offset - 1) + 1;
  return whole.slice(0, at) + lines + whole.slice(at);
}

function columnOf(text: string, offset: number): number {
  return text.slice(text.lastIndexOf('\n', offset) + 1, offset).replace('\ufeff', '').length;
}

function entries(added: ReadonlyMap<string, Declaration>, indent: number): string {
  const text = yaml().stringify(added, { indent, singleQuote: true, lineWidth: 0 });
  return text.replace(/^(?=.)/gm, ' '.repeat(indent));
}

function reprint(document: Document, added: ReadonlyMap<string, Declaration>): string {
  const { isMap, isNode, YAMLMap } = yaml();
  const present = document.get('environments', true);
  const environments = isMap(present) ? present : new YAMLMap();
  if (isNode(present) && present !== environments) {
    environments.commentBefore = [present.commentBefore, present.comment].filter(Boolean).join('\n') || null;
  }
  if (environments.items.length === 0) environments.flow = false;
  for (const [name, declaration] of added) environments.set(name, document.createNode(declaration));
  if (!isMap(document.contents)) document.contents = new YAMLMap();
  document.set('environments', environments);
  return document.toString({ lineWidth: 0 });
}
