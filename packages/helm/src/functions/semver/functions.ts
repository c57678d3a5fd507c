import {
  FunctionError,
  goFunction,
  toText,
  type ByteString,
  type GoFunction,
} from '@nx-manifests/gotemplate';
import { parseConstraint, parseVersion, type Version } from '../../semver';
import { VersionObject } from './version-object';

function requireVersion(text: ByteString): Version {
  const version = parseVersion(text);
  if (!version) throw new FunctionError(`not a version such as 1.2.3: "${toText(text)}"`);
  return version;
}

export const semverFunctions: Record<string, GoFunction> = {
  semver: goFunction(['string'], (text) => new VersionObject(requireVersion(text), 'ptr')),
  semverCompare: goFunction(['string', 'string'], (range, version) => {
    const constraint = parseConstraint(range);
    if (!constraint) throw new FunctionError(`not a version range such as >=1.2.0: "${toText(range)}"`);
    return constraint.allows(requireVersion(version));
  }),
};
