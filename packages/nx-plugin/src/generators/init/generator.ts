import { logger, type NxJsonConfiguration, type Tree } from '@nx/devkit';
import { deployerHints } from '@nx-manifests/releases';
import { readWorkspaceSettings, SETTINGS_FILE, WorkspaceFiles } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { openWorkspace } from '../shared/workspace';
import { refuseOldNx } from './nx-version';

const PLUGIN = 'nx-manifests/plugin';
const TEMPLATES_NOTE =
  '# Helm templates are not YAML until they are rendered, and generated manifests keep their bytes.';

const FIRST_SETTINGS = `# yaml-language-server: $schema=node_modules/nx-manifests/schemas/nx-manifests.schema.json
# Hooks for deletion and rollback are left out, since kubectl and Flux would run them on every deploy.
includeHooks: [pre-install, post-install, pre-upgrade, post-upgrade]
`;

const WARNINGS_NOTE = `Nx hides the output of tasks that succeed, so nx-manifests ends each run with a summary of its warnings.
Under the Nx daemon, that summary may not reach an editor, a log file or a Windows terminal.
To see it there, set NX_DAEMON=false. To make warnings fail a run, add --strict.`;

export function initGenerator(tree: Tree): () => void {
  refuseOldNx(tree);
  registerPlugin(tree);
  addLines(tree, '.prettierignore', TEMPLATES_NOTE, [...TEMPLATE_GLOBS, `/${outputFolder(tree)}/`]);
  const workspace = openWorkspace(tree);
  const hints = deployerHints(workspace);
  // Where there are charts or declared releases already, the setting would change their output.
  if (!tree.exists(SETTINGS_FILE) && workspace.projects.length + hints.length === 0)
    tree.write(SETTINGS_FILE, FIRST_SETTINGS);
  return () => logger.log(`\n${[WARNINGS_NOTE, ...hints].join('\n\n')}`);
}

/** Only the kinds of file that charts hold: other projects have `templates` folders too. */
const TEMPLATE_GLOBS = ['yaml', 'yml', 'tpl'].map((extension) => `**/templates/**/*.${extension}`);

/** Edits the text directly, because `updateNxJson` would drop the user's comments and layout. */
function registerPlugin(tree: Tree): void {
  const { applyEdits, modify, parse } = require('jsonc-parser') as typeof import('jsonc-parser');
  const text = tree.read('nx.json', 'utf-8') ?? '{}\n';
  const { plugins } = (parse(text) ?? {}) as NxJsonConfiguration;
  const names = plugins?.map((entry) => (typeof entry === 'string' ? entry : entry.plugin));
  if (names?.some((name) => name === PLUGIN || name === posix.dirname(PLUGIN))) return;
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length };
  const edits = plugins
    ? modify(text, ['plugins', plugins.length], PLUGIN, { formattingOptions, isArrayInsertion: true })
    : modify(text, ['plugins'], [PLUGIN], { formattingOptions });
  tree.write('nx.json', applyEdits(text, edits));
}

function outputFolder(tree: Tree): string {
  return readWorkspaceSettings(new WorkspaceFiles(tree.root)).output;
}

function addLines(tree: Tree, file: string, note: string, lines: readonly string[]): void {
  const text = tree.read(file, 'utf-8') ?? '';
  const present = text.split(/\r?\n/);
  const missing = lines.filter((line) => !present.includes(line));
  if (missing.length === 0) return;
  const lineBreak = text.includes('\r\n') ? '\r\n' : '\n';
  const separator = text === '' || text.endsWith('\n') ? '' : lineBreak;
  const added = present.includes(note) ? missing : [note, ...missing];
  tree.write(file, text + separator + added.join(lineBreak) + lineBreak);
}
