import type { Node } from '../../../lang/syntax/walk.ts';
import { Float, type Value } from '../../value/value.ts';
import type { Unit } from './unit.ts';

/** Which of two operands are Floats. */
export enum Floats {
  Neither = 1,
  Right = 2,
  Left = 4,
  Both = 8,
}

/**
 * What one operator of a program has met while it ran as a closure. Generated code leaves the other
 * cases to the general operator, and so is much shorter and quicker to compile.
 */
export class Operands {
  private met = 0;

  static at({ ysh }: Unit, node: Node): Operands {
    const operands = ysh.operands.get(node) ?? new Operands();
    ysh.operands.set(node, operands);
    return operands;
  }

  note(left: Value, right: Value): void {
    const ofRight = right instanceof Float ? Floats.Right : Floats.Neither;
    this.met |= left instanceof Float ? ofRight << 2 : ofRight;
  }

  /** An operator that has not run may meet anything. */
  mayMeet(floats: Floats): boolean {
    return this.met === 0 || (this.met & floats) !== 0;
  }
}
