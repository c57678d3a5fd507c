import { describeType, type Data, type DataMap } from '@nx-manifests/core';
import { typeFault, type Scope } from '../model/expression';
import { operandFault } from './cel';

const OPERAND_TYPES = {
  text: (value: unknown): value is string => typeof value === 'string',
  content: (value: unknown): value is string | Uint8Array =>
    typeof value === 'string' || value instanceof Uint8Array,
  count: (value: unknown): value is bigint => typeof value === 'bigint' && value >= 0n,
  list: (value: unknown): value is Data[] => Array.isArray(value),
  map: (value: unknown): value is DataMap => value instanceof Map,
  optionalText: (value: unknown): value is string | undefined =>
    value === undefined || typeof value === 'string',
  optionalMap: (value: unknown): value is DataMap | null | undefined => value == null || value instanceof Map,
  data: (value: unknown): value is Data => value !== undefined,
};

type OperandType = keyof typeof OPERAND_TYPES;
type Operands<Types extends OperandType[]> = {
  [I in keyof Types]: (typeof OPERAND_TYPES)[Types[I]] extends (value: unknown) => value is infer T
    ? T
    : never;
};

export interface Helper {
  readonly types: readonly OperandType[];
  run(operands: unknown[], scope: Scope): unknown;
}

export function helper<Types extends OperandType[]>(
  types: [...Types],
  run: (operands: Operands<Types>, scope: Scope) => unknown,
): Helper {
  return { types, run };
}

/** An absent first operand makes the result absent, so `base64(values.?token)` stays optional. */
export function callHelper(name: string, { types, run }: Helper, operands: unknown[], scope: Scope): unknown {
  const fits = (type: OperandType, index: number): boolean => OPERAND_TYPES[type](operands[index]);
  if (operands.length > types.length || !types.every(fits)) {
    if (operands.length === types.length && operands[0] === undefined) return undefined;
    throw operandFault(`${name}()`, operands);
  }
  scope.budget.spendOn(operands);
  const result = run(operands, scope);
  scope.budget.spendOn(result);
  return result;
}

/** Functions can pass bytes, timestamps and types to each other, but a manifest can hold only plain data. */
export function requireData(value: unknown, { budget }: Scope): Data | undefined {
  budget.spendOn(value, requireScalar);
  return value as Data | undefined;
}

function requireScalar(value: unknown): void {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw typeFault('the result is not a finite number');
  if (typeof value === 'object' && value !== null) {
    throw typeFault(`the result holds ${describeType(value)}`, 'convert it with string(…) or base64(…)');
  }
}
