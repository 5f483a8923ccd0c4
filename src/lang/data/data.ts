/** The values that the data languages can spell. */

import type { OrderedDict } from './dict.ts';

/** A bare JavaScript number is always an Int, so a Float needs a box. */
export class Float {
  constructor(readonly value: number) {}
}

/** A number that no Int or Float would write as it was spelled, such as `1.10` or `1e999`. */
export class Spelled extends Float {
  constructor(readonly spelling: string) {
    super(Number(spelling));
  }
}

/** Typed data, whose containers may also hold values of type `Extra`. */
export type Data<Extra = never> =
  | null
  | boolean
  | number
  | bigint
  | string
  | Float
  | Extra
  | Data<Extra>[]
  | OrderedDict<Data<Extra>>;

/** Malformed input. The offsets are into the text that was being decoded. */
export class DecodeError {
  constructor(
    readonly message: string,
    readonly start: number,
    readonly end: number,
    /** The name of the token that was missing, if that is what went wrong. */
    readonly missing: string | null = null,
  ) {}
}

/** A value that a format cannot hold. */
export class EncodeError {
  constructor(
    readonly message: string,
    /** The container that holds itself, if that is what went wrong. */
    readonly cycle: object | null = null,
  ) {}
}
