export type FluxErrorCode = 'substitution' | 'declaration-cycle';
