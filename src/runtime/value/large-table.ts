import { KeyTable } from '../../lang/data/key-table.ts';
import { capacityAfter, hashOf, inGrownOrder } from './hash-order.ts';
import type { Scalar } from './shell-array.ts';

/** The entries of a large associative array. It remembers when bash's table would have grown. */
export class LargeTable extends KeyTable<Scalar> {
  /** The positions before which bash's table grew. */
  private growths: number[] = [];

  override set(key: string, value: Scalar): void {
    super.set(key, value);
    if (this.size > capacityAfter(this.growths.length)) this.growths.push(this.names.length - 1);
  }

  keysInHashOrder(): string[] {
    if (this.size < this.names.length) this.rebuild();
    const { names } = this;
    const keys: string[] = [];
    for (const position of inGrownOrder(names.map(hashOf), this.growths))
      keys.push(names[position]);
    return keys;
  }

  copy(): LargeTable {
    const copy = new LargeTable(this);
    copy.growths = this.growths.slice();
    return copy;
  }

  protected override compact(): void {
    const liveBefore = (end: number): number =>
      this.items.slice(0, end).filter((item) => item !== undefined).length;
    this.growths = this.growths.map(liveBefore);
    super.compact();
  }
}
