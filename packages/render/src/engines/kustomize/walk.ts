import {
  childPath,
  DiagnosticError,
  diagnosticOf,
  joinPath,
  leadsOutside,
  type Diagnostic,
  type FieldPath,
  type SourceLocation,
} from '@nx-manifests/core';
import { toBytes } from '@nx-manifests/helm';
import { lineOf, type KustomizeSource, type Workspace, type WorkspaceFiles } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import type { FolderGlob } from '../../plan/inputs';
import { refuseOutside } from '../../plan/refuse-outside';
import {
  documentsIn,
  parseDocument,
  writtenDocuments,
  type WrittenDocument,
} from '../../resources/written-documents';
import { fieldOf, isFields, toJson, withEdits, type Fields } from './fields';
import { rewrittenByFlux } from './flux-rewrite';
import { KUSTOMIZATION_NAMES, LEFT_OUT, LINKED, listedPlaces, listResources } from './generated';
import { LASTING_FAULTS, lastingFault, needsPlugin } from './lasting-faults';
import type { Reach } from './reach';
import { referencesOfKustomization, referencesOfPlugin, type Reference } from './references';
import { SourceIgnore } from './source-ignore';

/** A file or a field that holds references. */
interface Holder {
  /** The folder that its paths start from. */
  readonly directory: string;
  /** Set within a folder under `transformers` and the like: its resources configure plugins for this folder. */
  readonly pluginsOf?: string;
  locate(field: FieldPath): SourceLocation;
}

/** Follows every path as Kustomize would, without starting it. It goes on after a fault, and never throws for one. */
export function walkKustomization(workspace: Workspace, source: KustomizeSource): Reach {
  return new Walk(workspace, source).from(source);
}

class Walk {
  private readonly files: WorkspaceFiles;
  private readonly paths = new Set<string>();
  private readonly globs: FolderGlob[] = [];
  private readonly folders = new Set<string>();
  private readonly secretFiles = new Set<string>();
  private readonly secretTexts: string[] = [];
  private readonly faults: Diagnostic[] = [];
  private readonly warnings: Diagnostic[] = [];
  private readonly leftOut = new Set<string>();
  private readonly visited = new Set<string>();
  private readonly ignore?: SourceIgnore;

  constructor(
    private readonly workspace: Workspace,
    source: KustomizeSource,
  ) {
    this.files = workspace.files;
    // An artifact is made of files that have passed their source's rules.
    if (source.generatesKustomization && !source.copies)
      this.ignore = new SourceIgnore(workspace, source.ignore);
  }

  from(source: KustomizeSource): Reach {
    const root = this.attempt(() => this.enterRoot(source));
    return {
      ...(root ?? { directory: source.directory, file: source.directory, fields: {} }),
      paths: [...this.paths],
      globs: [...this.globs, ...(this.ignore?.globs ?? [])],
      ignoreFiles: [...(this.ignore?.files ?? [])],
      leftOut: [...this.leftOut],
      warnings: this.warnings,
      folders: [...this.folders],
      secretFiles: [...this.secretFiles],
      secretTexts: this.secretTexts,
      fault: this.faults.find(({ code }) => LASTING_FAULTS.includes(code)) ?? this.faults[0],
    };
  }

  private enterRoot(source: KustomizeSource): Pick<Reach, 'directory' | 'file' | 'fields'> {
    refuseOutside(source.directory);
    const found = this.kustomizationIn(source.directory);
    if (this.ignore?.isLinked(source.directory)) {
      const message = `Flux finds no such folder: ${LINKED}`;
      throw new DiagnosticError({ code: 'missing-source', message, location: { file: source.directory } });
    }
    const directory = this.files.realPath(source.directory);
    if (source.isBase) return this.enterOverlayOf(directory, source.edits);
    const file = found ?? childPath(directory, KUSTOMIZATION_NAMES[0]!);
    const fields =
      found && source.generatesKustomization
        ? this.readAsFlux(found, source.edits)
        : withEdits(
            found ? this.read(found) : this.generate(source, directory),
            source.edits,
            source.replaces,
          );
    this.followAll(file, fields, directory);
    return { directory, file, fields };
  }

  /** It lies beside its base, since Kustomize takes a base that holds its overlay for a cycle. */
  private enterOverlayOf(base: string, edits?: Fields): Pick<Reach, 'directory' | 'file' | 'fields'> {
    const directory = `${base}.generated-overlay`;
    const file = childPath(directory, KUSTOMIZATION_NAMES[0]!);
    const fields = withEdits({ resources: [`../${posix.basename(base)}`] }, edits);
    this.followAll(file, fields, directory);
    return { directory, file, fields };
  }

  private readAsFlux(file: string, edits?: Fields): Fields {
    const { fields, dropped } = rewrittenByFlux(this.read(file), edits);
    for (const field of dropped) {
      const message = `Flux ignores '${field.at(-1)}', which is no field of a kustomization`;
      this.warnings.push({
        code: 'ignored-field',
        message,
        location: { file, line: lineOf(this.files, file, field) },
      });
    }
    return fields;
  }

  private generate({ generatesKustomization }: KustomizeSource, directory: string): Fields {
    if (generatesKustomization) this.globs.push(listedPlaces(directory));
    const exists = this.files.list(directory) !== undefined;
    if (exists && generatesKustomization)
      return { resources: listResources(this.workspace, directory, this.ignore) };
    const message = exists ? 'the folder has no kustomization.yaml' : 'there is no such folder';
    throw new DiagnosticError({ code: 'missing-source', message, location: { file: directory } });
  }

  /** Kustomize resolves a link to a folder before it follows the paths in there. */
  private kustomizationIn(directory: string): string | undefined {
    const candidates = KUSTOMIZATION_NAMES.map((name) => childPath(directory, name));
    for (const file of candidates) this.paths.add(file);
    const present = candidates.filter((file) => this.files.isFile(file));
    for (const file of present) if (this.ignore?.leavesOut(file)) this.leftOut.add(file);
    const found = present.find((file) => !this.leftOut.has(file));
    return found && childPath(this.files.realPath(directory), posix.basename(found));
  }

  private read(file: string): Fields {
    this.paths.add(file);
    const documents = documentsIn(this.files, file).map((document) => parseDocument(document, file));
    const fields = toJson(documents.find((document) => document !== null) ?? new Map());
    if (isFields(fields)) return fields;
    const message = 'a kustomization must be a map';
    throw new DiagnosticError({ code: 'invalid-kustomization', message, location: { file, line: 1 } });
  }

  private followAll(file: string, fields: Fields, directory: string, pluginsOf?: string): void {
    this.folders.add(directory);
    // What a deployer's edits added is on no line of the file.
    const locate = (field: FieldPath): SourceLocation => ({ file, line: lineOf(this.files, file, field) });
    for (const reference of referencesOfKustomization(fields))
      this.follow(reference, { directory, pluginsOf, locate });
  }

  private follow(reference: Reference, holder: Holder): void {
    const { role, text, field } = reference;
    const locate = (): SourceLocation => holder.locate(field);
    this.attempt(() => {
      if (role === 'literal') this.secretTexts.push(text);
      else if (role === 'inline-plugins') {
        const { file, line = 1 } = locate();
        const documents = writtenDocuments(toBytes(text)).map((document) => ({ ...document, line }));
        this.followPlugins(documents, file, holder.directory);
      } else this.followPath(reference, holder);
    }, locate);
  }

  private followPath(reference: Reference, holder: Holder): void {
    const { role, text } = reference;
    const path = joinPath(holder.directory, text);
    const isFile = !leadsOutside(path) && this.files.isFile(path);
    const fault = lastingFault(reference, isFile);
    if (fault) throw new DiagnosticError(fault);
    refuseOutside(path, text);
    const pluginsOf =
      role === 'plugins' ? holder.directory : role === 'resources' ? holder.pluginsOf : undefined;
    // What is missing may come to be a file or a folder.
    if (!this.files.entry(path)?.isDirectory && path !== '.') this.paths.add(path);
    if (isFile && this.files.read(path)) {
      if (this.ignore?.leavesOut(path)) throw this.notInSource(path);
      if (role === 'secret') this.secretFiles.add(path);
      if (pluginsOf !== undefined && this.isFirstVisit(path, pluginsOf))
        this.followPlugins(documentsIn(this.files, path), path, pluginsOf);
      return;
    }
    const mayBeFolder = role === 'resources' || role === 'plugins';
    const file = mayBeFolder ? this.kustomizationIn(path) : undefined;
    if (file === undefined) {
      const ignored = [...this.leftOut].find((each) => posix.dirname(each) === path);
      if (ignored) throw this.notInSource(ignored);
      const isFolder = mayBeFolder && this.files.list(path) !== undefined;
      const message = isFolder ? `the folder ${path} has no kustomization.yaml` : `there is no file ${path}`;
      throw new DiagnosticError({ code: 'missing-file', message });
    }
    if (this.isFirstVisit(file, pluginsOf))
      this.followAll(file, this.read(file), posix.dirname(file), pluginsOf);
  }

  private followPlugins(documents: readonly WrittenDocument[], file: string, directory: string): void {
    for (const document of documents) {
      const parsed = toJson(parseDocument(document, file));
      const location = { file, line: document.line };
      const items = fieldOf(parsed, 'items');
      for (const config of (Array.isArray(items) ? items : [parsed]).filter(isFields)) {
        const references = referencesOfPlugin(config);
        if (!references) this.faults.push({ ...needsPlugin(String(config['kind'])), location });
        for (const reference of references ?? [])
          this.follow(reference, { directory, locate: () => location });
      }
    }
  }

  private notInSource(file: string): DiagnosticError {
    const message = `Flux finds no file ${file}: ${this.ignore?.isLinked(file) ? LINKED : LEFT_OUT}`;
    return new DiagnosticError({ code: 'missing-file', message });
  }

  /** Kustomize itself reports a cycle. */
  private isFirstVisit(file: string, pluginsOf: string | undefined): boolean {
    const key = JSON.stringify([file, pluginsOf]);
    return !this.visited.has(key) && Boolean(this.visited.add(key));
  }

  private attempt<T>(step: () => T, locate?: () => SourceLocation): T | undefined {
    try {
      return step();
    } catch (error) {
      const fault = diagnosticOf(error);
      this.faults.push({ ...fault, location: fault.location ?? locate?.() });
      return undefined;
    }
  }
}
