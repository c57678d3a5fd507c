import { memoize } from '@nx-manifests/core';
import {
  goFunction,
  GoObject,
  toBytes,
  typedSlice,
  type ByteString,
  type Dict,
  type GoFunction,
  type SliceType,
  type Value,
} from '@nx-manifests/gotemplate';
import { HelmError } from '../../error';
import { BUILD_INFO, DEFAULT_API_VERSIONS, DEFAULT_KUBE_VERSION } from './helm-build';

const VERSION_SET: SliceType = {
  name: 'common.VersionSet',
  method: (items, name) =>
    name === 'Has' ? goFunction(['string'], (wanted) => items.includes(wanted)) : undefined,
};

export class KubeVersion extends GoObject {
  readonly typeName = 'common.KubeVersion';
  readonly kind = 'struct';
  /** Without a vendor's suffix such as `-gke.1`, which ranges would take for a pre-release. */
  readonly plain: string;
  private readonly version: ByteString;
  private readonly members: Dict;

  constructor(written: string) {
    super();
    const numbers = /^\s*v?((?:0|[1-9]\d*)(?:\.\d+)+)/.exec(written)?.[1]?.split('.').map(BigInt);
    if (!numbers) {
      const message = `the Kubernetes version '${written}' is not a version such as 1.33.0`;
      throw new HelmError({ code: 'invalid-kube-version', message });
    }
    this.plain = `v${numbers.join('.')}`;
    this.version = toBytes(written.startsWith('v') ? written : `v${written}`);
    this.members = new Map([
      ['Version', this.version],
      ['Major', String(numbers[0])],
      ['Minor', String(numbers[1])],
    ]);
  }

  override fields(): Dict {
    return this.members;
  }

  override method(name: string): GoFunction | undefined {
    if (name === 'GitVersion') return goFunction([], () => this.version);
    return name === 'String' ? goFunction([], () => this.plain) : undefined;
  }

  override printedFields(): Dict {
    return new Map([['Version', this.version], ['normalizedVersion', this.plain], ...this.members]);
  }

  override stringifyByAddress(): ByteString {
    return this.plain;
  }
}

const parseKubeVersion = memoize((written) => new KubeVersion(written));

export function kubeVersionOf(written: string = DEFAULT_KUBE_VERSION): KubeVersion {
  return parseKubeVersion(written);
}

class BuildInfo extends GoObject {
  readonly typeName = 'version.BuildInfo';
  readonly kind = 'struct';

  override fields(): Dict {
    return new Map(BUILD_INFO.map(([name, , value]) => [name, value]));
  }

  override marshal(): Value {
    return new Map(BUILD_INFO.map(([, name, value]) => [name, value]));
  }
}

export class Capabilities extends GoObject {
  readonly typeName = '*common.Capabilities';
  readonly kind = 'ptr';
  private readonly members: Dict;

  constructor(kubeVersion: KubeVersion, apiVersions: readonly string[] = []) {
    super();
    this.members = new Map<ByteString, Value>([
      ['KubeVersion', kubeVersion],
      ['APIVersions', typedSlice(VERSION_SET, [...DEFAULT_API_VERSIONS, ...apiVersions.map(toBytes)])],
      ['HelmVersion', new BuildInfo()],
    ]);
  }

  override fields(): Dict {
    return this.members;
  }

  override method(name: string): GoFunction | undefined {
    return name === 'Copy' ? goFunction([], () => this) : undefined;
  }
}
