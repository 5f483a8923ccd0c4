/**
 * Something that generated code takes for granted until it stops being true. V8 treats a field that has
 * never changed as a constant, and discards the code that did so once it changes. So testing `holds`
 * costs optimised code nothing.
 */
export interface Premise {
  holds: boolean;
}

export function newPremise(): Premise {
  // V8 notes changes for a whole class at once, and a prototype of its own gives this a class of its own.
  return Object.assign(Object.create({}) as object, { holds: true });
}
