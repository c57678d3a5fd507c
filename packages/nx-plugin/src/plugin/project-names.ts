import { childPath } from '@nx-manifests/core';
import { assignNames, type Workspace } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { declaredName } from './project-files';
import type { Subject } from './subjects';

/**
 * The names of the Nx projects. Names used by a `project.json` or `package.json` are avoided, and a declared app
 * comes before a chart. A folder with its own `project.json` gets no entry, so it keeps its name.
 */
export function projectNames(
  workspace: Workspace,
  subjects: readonly Subject[],
  configFiles: readonly string[],
  prefix: string,
): Map<Subject, string> {
  const hasProjectFile = (directory: string): boolean =>
    workspace.files.isFile(childPath(directory, 'project.json'));
  const others = configFiles.flatMap((file) => {
    const name = declaredName(workspace.files, file);
    return name === undefined ? [] : { name, directory: posix.dirname(file) };
  });
  const unnamed = subjects.filter(({ folder }) => !folder || !hasProjectFile(folder.directory));
  const names = declaredAppNames(
    unnamed.filter(({ isDeclared }) => isDeclared),
    others,
    prefix,
  );

  const taken = others
    .filter(
      ({ name, directory }) => workspace.projectAt(directory)?.name !== name || hasProjectFile(directory),
    )
    .map(({ name }) => name);
  const charts = unnamed.filter(({ isDeclared }) => !isDeclared);
  const byFolder = assignNames(
    charts.map(({ folder }) => ({
      directory: folder!.directory,
      wanted: prefix + folder!.name,
      isFavoured: false,
    })),
    [...taken, ...names.values()],
  );
  for (const chart of charts) names.set(chart, byFolder.get(chart.folder!.directory)!);
  return names;
}

function declaredAppNames(
  apps: readonly Subject[],
  others: readonly { name: string; directory: string }[],
  prefix: string,
): Map<Subject, string> {
  const owners = new Map(others.map(({ name, directory }) => [name, directory]));
  const taken = new Set([...owners.keys(), ...apps.map(({ app }) => prefix + app!)]);
  return new Map(
    apps.map((subject) => {
      let name = prefix + subject.app!;
      if (owners.has(name) && owners.get(name) !== subject.folder?.directory) {
        const stem = `${prefix}release-${subject.app!}`;
        name = stem;
        for (let count = 2; taken.has(name); count++) name = `${stem}-${count}`;
        taken.add(name);
      }
      return [subject, name];
    }),
  );
}
