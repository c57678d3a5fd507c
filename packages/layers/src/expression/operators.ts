import type { BinaryOperator } from '@marcbachmann/cel-js';
import { describeType, scalarText } from '@nx-manifests/core';
import type { Budget } from '../model/budget';
import { typeFault } from '../model/expression';
import { celOperation } from './cel';

type Operator = (left: unknown, right: unknown, budget: Budget) => unknown;

/** An absent or null condition is false, so that `values.?ingress.enabled` can stand alone. */
export function isTrue(value: unknown, label: string): boolean {
  if (typeof value === 'boolean' || value == null) return value === true;
  throw typeFault(
    `${label} needs true or false, but got ${describeType(value)}`,
    'compare the value, or test it with has(…) or !empty(…)',
  );
}

/** cel-js types a list or map by its first item and refuses mixtures, so collections are handled here. */
export function binaryOperator(operator: BinaryOperator): Operator {
  const standard = celOperation(`'${operator}'`, `a0 ${operator} a1`);
  switch (operator) {
    case '==':
      return isEqual;
    case '!=':
      return (left, right, budget) => !isEqual(left, right, budget);
    case 'in':
      return (item, collection, budget) => {
        if (collection instanceof Map) return collection.has(scalarText(item));
        if (Array.isArray(collection)) return collection.some((other) => isEqual(item, other, budget));
        return standard([item, collection]);
      };
    case '+':
      return (left, right, budget) => {
        if (Array.isArray(left) && Array.isArray(right)) {
          budget.spend(left.length + right.length);
          return left.concat(right) as unknown[];
        }
        const sum =
          typeof left === 'string' && typeof right === 'string'
            ? left + right
            : standard(ofOneType(left, right));
        budget.spendOn(sum);
        return sum;
      };
    default:
      return (left, right, budget) => {
        budget.spendOnText(typeof left === 'string' ? left.length : 0);
        return standard(ofOneType(left, right));
      };
  }
}

/** `1.0` in a values file is read as an integer, so arithmetic must accept a mix of integers and floats. */
function ofOneType(left: unknown, right: unknown): unknown[] {
  if (typeof left === 'bigint' && typeof right === 'number') return [Number(left), right];
  return typeof left === 'number' && typeof right === 'bigint' ? [left, Number(right)] : [left, right];
}

function isEqual(left: unknown, right: unknown, budget: Budget): boolean {
  budget.spendOnText(
    typeof left === 'string' && typeof right === 'string' ? Math.min(left.length, right.length) : 0,
  );
  if (left === right) return true;
  if (left == null || right == null || typeof left === 'string' || typeof right === 'string') return false;
  if (left instanceof Map && right instanceof Map) {
    return (
      left.size === right.size && [...left].every(([key, item]) => isEqual(item, right.get(key), budget))
    );
  }
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => isEqual(item, right[index], budget));
  }
  return celOperation("'=='", 'a0 == a1')([left, right]) === true;
}
