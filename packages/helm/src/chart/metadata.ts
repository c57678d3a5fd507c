/** All of it is ordinary text. A field that is absent or empty is `undefined`. */
export interface ChartMetadata {
  readonly apiVersion: string;
  readonly name: string;
  readonly version: string;
  readonly type?: 'application' | 'library';
  readonly appVersion?: string;
  readonly kubeVersion?: string;
  readonly description?: string;
  readonly home?: string;
  readonly icon?: string;
  readonly condition?: string;
  readonly tags?: string;
  readonly deprecated: boolean;
  readonly keywords: readonly string[];
  readonly sources: readonly string[];
  readonly maintainers: readonly ChartMaintainer[];
  readonly annotations?: Readonly<Record<string, string>>;
  readonly dependencies: readonly ChartDependency[];
  /** The path of the file that has the key `dependencies`, if one has. */
  readonly dependenciesFile?: string;
}

export interface ChartMaintainer {
  readonly name?: string;
  readonly email?: string;
  readonly url?: string;
}

export interface ChartDependency {
  readonly name: string;
  /** A range of versions. */
  readonly version?: string;
  readonly repository?: string;
  readonly alias?: string;
  readonly condition?: string;
  readonly tags: readonly string[];
  /** As written. It has no effect on a render. */
  readonly enabled: boolean;
  /** `import-values`: the name of an export, or a pair of paths. */
  readonly importValues: readonly (string | { readonly child: string; readonly parent: string })[];
}
