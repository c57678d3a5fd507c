import {
  FunctionError,
  goFunction,
  GoObject,
  SizedInt,
  toText,
  type ByteString,
  type Dict,
  type GoFunction,
  type NamedType,
  type Value,
} from '@nx-manifests/gotemplate';
import { compareVersions, formatVersion, parseVersion, type Version } from '../../semver';

/**
 * A version as templates see it. `semver` returns a Go pointer. Methods that derive a new version return a
 * struct, which has fewer methods.
 */
export class VersionObject extends GoObject {
  readonly typeName: string;

  constructor(
    readonly version: Version,
    readonly kind: 'ptr' | 'struct',
  ) {
    super();
    this.typeName = kind === 'ptr' ? '*semver.Version' : 'semver.Version';
  }

  override fields(): Dict {
    return new Map();
  }

  override method(name: string): GoFunction | undefined {
    const method = METHODS.get(name) ?? (this.kind === 'ptr' ? POINTER_METHODS.get(name) : undefined);
    return method?.(this.version);
  }

  override stringify(): ByteString {
    return formatVersion(this.version);
  }

  override marshal(): Value {
    return this.stringify();
  }
}

const VERSION_POINTER: NamedType<VersionObject> = {
  typeName: '*semver.Version',
  accepts: (value): value is VersionObject => value instanceof VersionObject && value.kind === 'ptr',
};

type Method = (version: Version) => GoFunction;

function getter(get: (version: Version) => Value): Method {
  return (version) => goFunction([], () => get(version));
}

function increment(numbers: (version: Version) => Partial<Version>): Method {
  return getter(
    (version) =>
      new VersionObject({ ...version, prerelease: '', metadata: '', ...numbers(version) }, 'struct'),
  );
}

function setter(part: 'prerelease' | 'metadata', mark: string): Method {
  return (version) =>
    goFunction(['string'], (text) => {
      if (text && parseVersion(`0${mark}${text}`)?.[part] !== text) {
        throw new FunctionError(`invalid ${part} string: "${toText(text)}"`);
      }
      return new VersionObject({ ...version, [part]: text }, 'struct');
    });
}

function comparison(judge: (order: number) => Value): Method {
  return (version) =>
    goFunction([VERSION_POINTER], (other) => judge(compareVersions(version, other.version)));
}

const METHODS = new Map(
  Object.entries<Method>({
    String: getter(formatVersion),
    Major: getter(({ major }) => new SizedInt(major, 'uint64')),
    Minor: getter(({ minor }) => new SizedInt(minor, 'uint64')),
    Patch: getter(({ patch }) => new SizedInt(patch, 'uint64')),
    Prerelease: getter(({ prerelease }) => prerelease),
    Metadata: getter(({ metadata }) => metadata),
    IncMajor: increment(({ major }) => ({ major: major + 1n, minor: 0n, patch: 0n })),
    IncMinor: increment(({ minor }) => ({ minor: minor + 1n, patch: 0n })),
    IncPatch: increment(({ patch, prerelease }) => ({ patch: prerelease ? patch : patch + 1n })),
    SetPrerelease: setter('prerelease', '-'),
    SetMetadata: setter('metadata', '+'),
  }),
);

const POINTER_METHODS = new Map(
  Object.entries<Method>({
    Original: getter(({ original }) => original),
    Compare: comparison(BigInt),
    Equal: comparison((order) => order === 0),
    LessThan: comparison((order) => order < 0),
    LessThanEqual: comparison((order) => order <= 0),
    GreaterThan: comparison((order) => order > 0),
    GreaterThanEqual: comparison((order) => order >= 0),
  }),
);
