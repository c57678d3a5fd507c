const { posix } = require('node:path');
const { importsOf } = require('./imports.js');
const { isTest, locate, rowOf } = require('./packages.js');

const TABLE = 'the table in tools/lint/packages.js';

/** An import between packages must point down the table, and must go through the other package's index. */
module.exports = {
  meta: {
    type: 'problem',
    messages: {
      unlisted: `The package '{{target}}' is not in ${TABLE}.`,
      upward: `'{{importer}}' cannot import '{{target}}', which is not below it in ${TABLE}.`,
      byPath: "Import another package by its name: '@nx-manifests/{{target}}'.",
      ownIndex: "Import the file itself. Going through this package's own index would hide a cycle.",
      testsOnly: 'Only tests may import test helpers and tools.',
    },
  },
  create: (context) => ({
    Program() {
      const importer = locate(context.filename);
      if (!importer) return;
      const { sourceCode } = context;
      const report = (offset, messageId, target) => {
        const data = { importer: importer.name, target };
        context.report({ loc: sourceCode.getLocFromIndex(offset), messageId, data });
      };
      if (rowOf(importer.name) < 0) return report(0, 'unlisted', importer.name);
      for (const { name, offset } of importsOf(sourceCode.text)) {
        const fault = name.startsWith('.') ? faultOfPath(importer, name) : faultOfName(importer, name);
        if (fault) report(offset, ...fault);
      }
    },
  }),
};

function faultOfName(importer, name) {
  const [scope, target, ...inside] = name.split('/');
  if (scope !== '@nx-manifests') return undefined;
  if (rowOf(target) < 0) return ['unlisted', target];
  if (target === importer.name) return isTest(importer.path) ? undefined : ['ownIndex'];
  if (rowOf(target) >= rowOf(importer.name)) return ['upward', target];
  if (inside.length === 0) return undefined;
  if (inside.join('/') !== 'testing') return ['byPath', target];
  return isTest(importer.path) ? undefined : ['testsOnly'];
}

function faultOfPath(importer, name) {
  const target = locate(posix.join(importer.folder, importer.path, '..', name));
  if (target && target.name !== importer.name) return ['byPath', target.name];
  if (isTest(importer.path) || name.endsWith('.json')) return undefined;
  if (!target || isTest(target.path)) return ['testsOnly'];
  return /^src(\/|\/index)?$/.test(target.path) ? ['ownIndex'] : undefined;
}
