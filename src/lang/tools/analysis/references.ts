import type { Program, Unit } from './program.ts';
import { definitionAt, type Occurrence } from './symbols.ts';

/** Every occurrence, in the whole program, of the name at `offset` in its main file. */
export function occurrencesAt(program: Program, offset: number): [Unit, Occurrence][] {
  const { main } = program;
  const use = main.symbols.at(offset);
  if (use === undefined) return [];
  const own = main.symbols.same(use).map((other): [Unit, Occurrence] => [main, other]);
  return use.scope === null ? [...own, ...program.elsewhere(use.name, use.space)] : own;
}

/** Where the name at `offset` is declared, or else first assigned. A function's own `local` wins. */
export function definitionOf(program: Program, offset: number): [Unit, Occurrence] | null {
  const owner = program.main.symbols.at(offset)?.owner;
  const writes = occurrencesAt(program, offset).filter(([, { role }]) => role !== 'read');
  const local = writes.find(([, use]) => use.role === 'declare' && use.owner === owner);
  return local ?? writes.find(([, use]) => use.owner === null) ?? writes.at(0) ?? null;
}

/** The line that defines a name, and what its comments say about it. */
export function describe({ script }: Unit, use: Occurrence): { heading: string; doc: string } {
  const { source, comments } = script;
  const line = source.lineSpan(use.start);
  const routine = definitionAt(use);
  const heading = source
    .slice(line)
    .trim()
    .replace(/\s*\{.*/, routine === null ? '$&' : '');
  if (routine !== null && routine.kind !== 'function' && routine.doc !== null)
    return { heading, doc: routine.doc };
  const lines: string[] = [];
  let next = line.start;
  for (const comment of comments.filter(({ end }) => end < line.start).reverse()) {
    const above = source.lineSpan(comment.start);
    if (above.end + 1 !== next || !/^\s*#(?!!)/.test(source.slice(above))) break;
    lines.unshift(source.slice(comment).replace(/^#+ ?/, ''));
    next = above.start;
  }
  return { heading, doc: lines.join('\n') };
}
