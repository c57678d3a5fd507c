import { CONFIGURATION_RULES } from './configuration';
import { CONTAINER_RULES } from './containers';
import type { TypeRules } from './field-rules';
import { NETWORK_RULES } from './network';
import { POD_RULES } from './pods';
import { STORAGE_RULES } from './storage';
import { WORKLOAD_RULES } from './workloads';

/** No type is in two of the tables. */
export const RULES: TypeRules = {
  ...CONFIGURATION_RULES,
  ...CONTAINER_RULES,
  ...NETWORK_RULES,
  ...POD_RULES,
  ...STORAGE_RULES,
  ...WORKLOAD_RULES,
};
