/** JSON for any value that a variable can hold. */

import { EncodeError } from '../../lang/data/data.ts';
import { JsonEncoder, type JsonStyle } from '../../lang/data/json-encoder.ts';
import { addressOf } from './addresses.ts';
import { withoutBashArray } from './comparison.ts';
import { ShellArray } from './shell-array.ts';
import { typeName, type Value } from './value.ts';

/** Without `typeErrors`, what JSON cannot hold becomes null. */
export function valueEncoder(style: JsonStyle, typeErrors = true): JsonEncoder {
  const convert = (object: object): Value => {
    if (object instanceof ShellArray) return [...object.values()];
    const value = object as Value;
    const plain = withoutBashArray(value);
    if (plain !== value) return plain;
    if (typeErrors) throw new EncodeError(`Can't serialize object of type ${typeName(value)}`);
    return null;
  };
  return new JsonEncoder({ ...style, convert });
}

export function describeEncodeError({ message, cycle }: EncodeError): string {
  if (cycle === null) return message;
  return `Can't encode ${typeName(cycle as Value)} ${addressOf(cycle)} in object cycle`;
}
