import { goFunction, variadicFunction, type GoFunction, type Value } from '@nx-manifests/gotemplate';
import { toFloat } from '../convert/cast';
import { add, decimalOf, divide, floatOf, multiply, subtract, type Decimal } from './decimal';

function calculate(operation: (left: Decimal, right: Decimal) => Decimal, operands: Value[]): number {
  return floatOf(operands.map((operand) => decimalOf(toFloat(operand))).reduce(operation));
}

/** In Go, `max(+Inf, NaN)` is `+Inf` and `min(-Inf, NaN)` is `-Inf`. JavaScript gives NaN for both. */
function extreme(pick: (...values: number[]) => number, unbeatable: number): GoFunction {
  return variadicFunction(['any'], 'any', (...operands) => {
    const values = operands.map(toFloat);
    return values.includes(unbeatable) ? unbeatable : pick(...values);
  });
}

/** Uses repeated squaring, to get the same rounding errors as Go. */
function powerOfTen(exponent: number): number {
  let power = 1;
  for (let rest = Math.abs(exponent), square = 10; rest > 0; rest = Math.floor(rest / 2), square *= square) {
    if (rest % 2 === 1) power *= square;
  }
  return exponent < 0 ? 1 / power : power;
}

/** A negative number has a negative fraction, so Sprig always rounds it down. */
function round(value: Value, places: number, threshold = 0.5): number {
  const scale = powerOfTen(places);
  const scaled = toFloat(value) * scale;
  return (scaled % 1 >= threshold ? Math.ceil(scaled) : Math.floor(scaled)) / scale;
}

export const floatFunctions: Record<string, GoFunction> = {
  float64: goFunction(['any'], toFloat),
  add1f: goFunction(['any'], (value) => calculate(add, [value, 1])),
  addf: variadicFunction([], 'any', (...operands) => calculate(add, [0, ...operands])),
  subf: variadicFunction(['any'], 'any', (...operands) => calculate(subtract, operands)),
  mulf: variadicFunction(['any'], 'any', (...operands) => calculate(multiply, operands)),
  divf: variadicFunction(['any'], 'any', (...operands) => calculate(divide, operands)),
  maxf: extreme(Math.max, Infinity),
  minf: extreme(Math.min, -Infinity),
  ceil: goFunction(['any'], (value) => Math.ceil(toFloat(value))),
  floor: goFunction(['any'], (value) => Math.floor(toFloat(value))),
  round: variadicFunction(['any', 'int'], 'float64', round),
};
