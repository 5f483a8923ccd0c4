/** Text that does not mean what it seems to. */

import { constantText } from '../../analysis/invocation.ts';
import { replace } from '../../../text/edits.ts';
import type { Rule } from '../rule.ts';
import { isOneField, quotedShape } from '../shapes.ts';

/** Curly quotes, a no-break space, an acute accent, and a long dash that starts a flag, as UTF-8. */
const typographic = /\xe2\x80[\x98\x99\x9c\x9d]|\xc2[\xa0\xb4]|^\xe2\x80[\x93\x94](?=\w)/g;

function plainFormOf(found: string): [plain: string, name: string] {
  if (found.length === 2) return found[1] === '\xa0' ? [' ', 'blank'] : ['`', 'backquote'];
  if (found[2] < '\x98') return ['-', 'dash'];
  return [found[2] < '\x9c' ? "'" : '"', 'quote'];
}

const typographicCharacter: Rule = {
  name: 'typographic-character',
  severity: 'warning',
  reason:
    'A word processor or a web page has replaced a quote or a blank with one that looks alike. ' +
    'To the shell it is an ordinary letter.',
  example: ['mkdir \xe2\x80\x9cmy files\xe2\x80\x9d', 'mkdir "my files"'],
  shellcheck: [1018, 1015, 1016, 1077, 1100, 1110],
  check(subject, report) {
    if (!/[\xc2\xe2]/.test(subject.script.source.text)) return;
    for (const { parts } of subject
      .all('word')
      .filter((word) => /^(simple|assignment)$/.test(subject.parent(word)?.kind ?? ''))) {
      for (const part of parts.filter(({ kind }) => kind === 'literal')) {
        for (const { 0: found, index } of subject.text(part).matchAll(typographic)) {
          const span = { start: part.start + index, end: part.start + index + found.length };
          const [plain, name] = plainFormOf(found);
          report(span, `this is not a plain ${name}`, {
            hint: 'type it again',
            edits: [replace(span, plain)],
          });
        }
      }
    }
  },
};

const octalNumber: Rule = {
  name: 'octal-number',
  severity: 'error',
  only: 'shell',
  reason:
    'In arithmetic a leading zero means octal, so `08` and `09` are errors. `date` pads its ' +
    'numbers with zeros, so a script that computes with them fails on two days of each month.',
  example: ['echo $(($(date +%d) + 1))', 'echo $((10#$(date +%d) + 1))'],
  shellcheck: [2080],
  check(subject, report) {
    for (const part of subject.all('arith').flatMap(({ parts }) => parts)) {
      const text = subject.text(part);
      const before = subject.text({ start: part.start - 1, end: part.start });
      const isPadded = /^\$\(date +["']?\+%[dmjHMS]["']?\)$/.test(text) && /[^#\d]/.test(before);
      if (isPadded) report(part, 'this is an error when it is 08 or 09', { hint: 'put 10# first' });
      const digits = part.kind === 'literal' && /(?<=[\s(=+*/%<>-]|^)0\d*[89]\d*\b/.exec(text);
      if (!digits || (digits.index === 0 && !/[\s(]/.test(before))) continue;
      const start = part.start + digits.index;
      report({ start, end: start + digits[0].length }, 'this is not an octal number', {
        hint: 'remove the leading zero',
      });
    }
  },
};

const arrayCommas: Rule = {
  name: 'array-commas',
  severity: 'warning',
  only: 'shell',
  reason: 'Blanks separate the items of an array. A comma becomes part of its item.',
  example: ['ports=(80, 443)', 'ports=(80 443)'],
  shellcheck: [2054],
  check(subject, report) {
    for (const { items } of subject.all('array')) {
      const joined =
        items.length === 1 &&
        /^[a-z]\w*(,\w+)+$|^\d+(,\d+){2,}$|["'],["']/.test(subject.text(items[0]));
      if (joined) report(items[0], 'commas do not separate items', { hint: 'use blanks' });
      const commas = items.slice(0, -1).map(({ end }) => ({ start: end - 1, end }));
      if (commas.length === 0 || commas.some((comma) => subject.text(comma) !== ',')) continue;
      report(commas[0], 'this comma is part of the item', {
        hint: 'remove the commas',
        edits: commas.map((comma) => replace(comma, '')),
      });
    }
  },
};

const invalidStatus: Rule = {
  name: 'invalid-status',
  severity: 'error',
  only: 'shell',
  reason:
    '`exit` and `return` take a status, not a message or a result. Only its low 8 bits are kept, ' +
    'so 256 means success.',
  example: ['exit "no such user"', 'echo "no such user" >&2\nexit 1'],
  shellcheck: [2152, 2151, 2241, 2242],
  check(subject, report) {
    for (const { args } of subject.calls('exit', 'return')) {
      if (args.length > 1 && args.every(isOneField) && constantText(args[0]) !== '--')
        report(args[1], 'only one status can be given');
      if (args.length !== 1) continue;
      const text = quotedShape(args[0]);
      if (/^-?\d*_[\d_]*$/.test(text) || (/^\d+$/.test(text) && Number(text) <= 255)) continue;
      report(args[0], 'this is not a status from 0 to 255', { isDoubtful: /^-\d+$/.test(text) });
    }
  },
};

const aliasParameter: Rule = {
  name: 'alias-parameter',
  severity: 'error',
  only: 'shell',
  reason: 'An alias has no parameters: its arguments are added to the end of its text.',
  example: ["alias save='cp $1 /backup'", 'save() { cp "$1" /backup; }'],
  shellcheck: [2142],
  check(subject, report) {
    for (const word of subject.calls('alias').flatMap(({ args }) => args)) {
      const text = constantText(word) ?? '';
      // The parameter may belong to a function that the alias defines, or to awk.
      const hasParameter = /^[\w.-]+=.*\$\{?([1-9]|[@*]\S*\s+\S)/.test(text);
      if (!hasParameter || /\(\)|\bfunction\b|'|\\\$/.test(text)) continue;
      report(word, 'an alias cannot use its arguments', { hint: 'write a function' });
    }
  },
};

const uselessEscape: Rule = {
  name: 'useless-escape',
  severity: 'warning',
  only: 'shell',
  reason: 'Outside quotes, `\\t`, `\\n` and `\\r` are only the letters t, n and r.',
  example: ['cut -d \\t -f 1', "cut -d $'\\t' -f 1"],
  shellcheck: [1012],
  check(subject, report) {
    for (const node of subject.all('escaped').filter(({ text }) => /^[tnr]$/.test(text))) {
      const word = subject.parent(node);
      if (word?.kind !== 'word') continue;
      const holder = subject.parent(word);
      // A backslash before a command's name keeps an alias from applying.
      const isName = holder?.kind === 'simple' && holder.words[0] === word;
      if (isName || !/^(simple|assignment|array-item|for)$/.test(holder?.kind ?? '')) continue;
      if (holder?.kind === 'assignment' && holder.name === 'IFS') continue;
      report(node, `this is only the letter ${node.text}`, { hint: `write $'\\${node.text}'` });
    }
  },
};

export const literalRules = [
  uselessEscape,
  typographicCharacter,
  octalNumber,
  arrayCommas,
  invalidStatus,
  aliasParameter,
];
