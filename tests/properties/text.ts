// Ways to put random text together.
import fc from 'fast-check';

export type Text = fc.Arbitrary<string>;

export const pick = (...texts: string[]): Text => fc.constantFrom(...texts);
export const among = (list: string): Text => pick(...list.split(' '));
export const several = (item: Text, separator: string, maxLength: number): Text =>
  fc.array(item, { minLength: 1, maxLength }).map((items) => items.join(separator));

/** A template whose holes are arbitraries. */
export const t = (fixed: TemplateStringsArray, ...holes: (Text | string)[]): Text =>
  fc
    .tuple(...holes.map((hole) => (typeof hole === 'string' ? fc.constant(hole) : hole)))
    .map((texts) => fixed.reduce((text, part, i) => text + texts[i - 1] + part));
