/** The builtins that reach outside the filter. */

import type { Inputs } from '../streams/inputs.ts';
import type { Native, NativeStream } from '../syntax/tree.ts';
import { doubleOf, isNumber, type Json, raise, reject, toJson, toText } from '../values/value.ts';

/** Ends the program. */
export class Halt {
  constructor(readonly status: number) {}
}

export interface World {
  readonly inputs: Inputs;
  /** Writes to the standard error, after the output so far. */
  tell(text: string): void;
}

export function effectNatives({ inputs, tell }: World): Record<string, Native> {
  return {
    'input/0': () => {
      const value = inputs.nextForFilter();
      return value === undefined ? raise('break') : value;
    },
    'input_filename/0': () => inputs.name,
    'input_line_number/0': () => inputs.line(),
    'debug/0': (value) => {
      tell(`${toJson(['DEBUG:', value])}\n`);
      return value;
    },
    'stderr/0': (value) => {
      tell(toText(value));
      return value;
    },
    'halt/0': () => {
      throw new Halt(0);
    },
    'halt_error/1': (value, status) => {
      if (!isNumber(status)) return reject(value, 'halt_error/1: number required');
      if (value !== null) tell(typeof value === 'string' ? value : `${toJson(value)}\n`);
      throw new Halt(doubleOf(status) & 0xff);
    },
  };
}

export function effectStreams({ inputs }: World): Record<string, NativeStream> {
  return {
    *'inputs/0'(): Generator<Json> {
      for (let value = inputs.nextForFilter(); value !== undefined; value = inputs.nextForFilter())
        yield value;
    },
  };
}
