/** What the `json` applet borrows from jq's notation, as steps that hold plain YSH expressions. */

import type { JsonPath } from '../../lang/data/long-json.ts';

export type Step =
  /** `.id`, `.items[]` or `select(.ok)` */
  | { kind: 'value' | 'each' | 'select'; code: string }
  /** `[.[] | .id]` or `map(.id)` */
  | { kind: 'collect'; steps: Step[] };

// Text in which dots, bars and brackets mean something else: strings, word lists and patterns.
const opaque = /\b[ub]'(?:\\.|[^'])*'|'[^']*'|"(?:\\.|[^"])*"|:\|[^|]*\||~\s*\/(?:'[^']*'|[^/])*\//;
const token = new RegExp(String.raw`(?<!\.)\.(?![.\d])("[^"]*")?|\$(\w+)|${opaque.source}`, 'g');

/** Spells out `.`, `.name`, `.[0]`, `."some key"` and `$name`. */
function asYsh(text: string, variables: readonly string[]): string {
  const spell = (found: string, key?: string, name?: string, at = 0): string => {
    if (name !== undefined) return variables.includes(name) ? name : found;
    if (found[0] === '"') return found.replace(/\$\[.*?\]/g, (inner) => asYsh(inner, []));
    if (found[0] !== '.') return found;
    const subject = /[\w)\]}'"]/.test(text.charAt(at - 1)) ? '' : '_val';
    if (key !== undefined) return `${subject}[${key}]`;
    return /[A-Za-z_]/.test(text.charAt(at + 1)) ? `${subject}.` : subject;
  };
  return text.replace(token, spell).trim();
}

/** The text with all that is within quotes or brackets blanked out. */
function outline(text: string): string {
  let depth = 0;
  return text
    .replace(new RegExp(opaque, 'g'), (found) => '#'.repeat(found.length))
    .replace(/[^]/g, (char) => {
      if (')]}'.includes(char)) depth--;
      const shown = depth > 0 ? '#' : char;
      if ('([{'.includes(char)) depth++;
      return shown;
    });
}

function stepsOfStage(text: string, variables: readonly string[]): Step[] {
  const shape = outline(text);
  const each = /(?<=[\w)\].#])\[\]/.exec(shape);
  if (each !== null) {
    const [code, rest] = [asYsh(text.slice(0, each.index), variables), text.slice(each.index + 2)];
    return [{ kind: 'each', code }, ...(rest ? stepsOfStage(`_val${rest}`, variables) : [])];
  }
  const inner = text.slice(shape.indexOf('#'), -1);
  if (/^select\(#+\)$/.test(shape)) return [{ kind: 'select', code: asYsh(inner, variables) }];
  if (/^map\(#+\)$/.test(shape)) {
    return [{ kind: 'collect', steps: parseSteps(`.[] | ${inner}`, variables) }];
  }
  const steps = /^\[#+\]$/.test(shape) ? parseSteps(inner, variables) : [];
  if (steps.some(({ kind }) => kind === 'each')) return [{ kind: 'collect', steps }];
  return [{ kind: 'value', code: asYsh(text, variables) }];
}

/** A `|` before a number or `_val` is still YSH's bitwise operator. */
export function parseSteps(text: string, variables: readonly string[]): Step[] {
  const bars = [...outline(text).matchAll(/(?<!\|)\|(?!\||\s*(?:\d|_val\b))/g)];
  const ends = [...bars.map(({ index }) => index), text.length];
  const stages = ends.map((end, i) => text.slice(i === 0 ? 0 : ends[i - 1] + 1, end).trim());
  return stages.flatMap((stage) => stepsOfStage(stage, variables));
}

/** Empty unless the step is a plain path, such as `.items[0].id`. */
export function pathOf(step: Step): JsonPath {
  if (step.kind === 'collect') return pathOf(step.steps[0]);
  if (step.kind === 'select' || !/^_val(?:\.\w+|\[-?\d+\])+$/.test(step.code)) return [];
  const parts = step.code.match(/\.\w+|-?\d+/g) ?? [];
  return parts.map((part) => (part.startsWith('.') ? part.slice(1) : Number(part)));
}
