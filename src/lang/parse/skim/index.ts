import { defaultOptions, type OptionName } from '../../options.ts';
import { Char } from '../chars.ts';
import type { ParseContext } from '../context.ts';
import { skimBareCompound, skimLine } from './commands.ts';
import { Skimmer } from './skimmer.ts';

const defaults = defaultOptions();
const syntaxOptions = (Object.keys(defaults) as OptionName[]).filter((name) =>
  /parse_|_syntax/.test(name),
);

/** The skimmer knows bash's grammar alone. */
export function isSkimmable({ options, dialect }: ParseContext): boolean {
  return dialect !== 'ysh' && syntaxOptions.every((name) => options[name] === defaults[name]);
}

/** Gives the end of the function body that starts here, or -1 if the parser must read it. */
export function endOfBody(k: Skimmer): number {
  if (!skimBareCompound(k) || k.awaitsHereDoc()) return -1;
  const end = k.at;
  // A redirect would be part of the body.
  const next = k.skipBlanks();
  return next === Char.Newline || next === Char.Semicolon ? end : -1;
}

/** Gives the start of the first line from `start` on that the parser must read. */
export function endOfSoundLines(text: string, start: number, extglob: boolean): number {
  const k = new Skimmer(text, start, extglob);
  let end = start;
  while (skimLine(k)) end = k.at;
  return end;
}
