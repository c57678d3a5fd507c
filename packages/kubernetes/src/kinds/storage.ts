import { DNS_LABEL, DNS_SUBDOMAIN, type NameRule } from '../basics/names';
import { matching } from '../schema/formats';
import {
  between,
  exclusive,
  inside,
  named,
  notBlank,
  oneOf,
  required,
  shaped,
  type TypeRule,
  type TypeRules,
} from './field-rules';

const RELATIVE_PATH: NameRule = {
  accepts: (path) => !path.startsWith('/') && !path.split('/').includes('..'),
  wanted: "a relative path without '..'",
};

const fileMode = (key: string): TypeRule =>
  between(key, 0, 0o777, 'a file mode from 0 to 0777, which is 511 in decimal');
const DEFAULT_MODE = fileMode('defaultMode');
const FILE = [shaped('path', RELATIVE_PATH), fileMode('mode')];

export const STORAGE_RULES: TypeRules = {
  ConfigMapProjection: [required('name')],
  ConfigMapVolumeSource: [DEFAULT_MODE],
  DownwardAPIVolumeFile: [...FILE, ...oneOf('fieldRef', 'resourceFieldRef')],
  DownwardAPIVolumeSource: [DEFAULT_MODE],
  EphemeralVolumeSource: [required('volumeClaimTemplate')],
  KeyToPath: FILE,
  NFSVolumeSource: [shaped('path', matching(/^\//, 'an absolute path'))],
  PersistentVolume: [
    required('spec'),
    inside('spec', required('accessModes'), required('capacity'), inside('capacity', required('storage'))),
  ],
  PersistentVolumeClaimSpec: [
    required('accessModes'),
    required('resources'),
    inside('resources', required('requests'), inside('requests', required('storage'))),
    named('storageClassName', DNS_SUBDOMAIN),
    notBlank('volumeMode'),
  ],
  ProjectedVolumeSource: [DEFAULT_MODE],
  SecretProjection: [required('name')],
  SecretVolumeSource: [DEFAULT_MODE],
  ServiceAccountTokenProjection: [between('expirationSeconds', 600)],
  Volume: [named('name', DNS_LABEL), exclusive()],
  VolumeMount: [
    shaped('subPath', RELATIVE_PATH),
    exclusive('subPath', 'subPathExpr'),
    notBlank('mountPropagation'),
  ],
};
