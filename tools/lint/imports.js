const ts = require('typescript');

/** Every module that a TypeScript text names, with the offset of the name. Types and lazy `require`s count. */
function importsOf(text) {
  const source = ts.createSourceFile('file.ts', text, ts.ScriptTarget.Latest);
  const imports = [];
  const visit = (node) => {
    const name = moduleNameIn(node);
    if (name && ts.isStringLiteralLike(name))
      imports.push({ name: name.text, offset: name.getStart(source) });
    ts.forEachChild(node, visit);
  };
  visit(source);
  return imports;
}

function moduleNameIn(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (!ts.isCallExpression(node)) return undefined;
  const { kind, text } = node.expression;
  return kind === ts.SyntaxKind.ImportKeyword || text === 'require' ? node.arguments[0] : undefined;
}

module.exports = { importsOf };
