/** Declarations, and values for the shell's own variables, that do not work as they seem to. */

import { asAssignment } from '../../../syntax/assignment.ts';
import type { WordPart } from '../../../syntax/words.ts';
import { constantText, declarers, flatParts, splitArguments } from '../../analysis/invocation.ts';
import { memoized } from '../../analysis/memo.ts';
import type { Rule, Subject } from '../rule.ts';
import { assignmentsOf, onlyPart, quotedShape } from '../shapes.ts';

/** The variables that a part of a word reads. */
function namesIn(subject: Subject, part: WordPart): string[] {
  if (part.kind === 'param') return [part.name];
  return part.kind === 'arith-sub' ? (subject.text(part.expr).match(/\b[A-Za-z_]\w*/g) ?? []) : [];
}

const malformedDeclaration: Rule = {
  name: 'malformed-declaration',
  severity: 'warning',
  only: 'shell',
  reason:
    '`export`, `read` and their like take names, not values. `local` and its like expand all ' +
    'their arguments before they assign any, and take no second keyword.',
  example: [
    'f() {\n  local a=$1 b=$a\n  echo "$b"\n}',
    'f() {\n  local a=$1\n  local b=$a\n  echo "$b"\n}',
  ],
  shellcheck: [2163, 2229, 2316, 2318],
  check(subject, report) {
    for (const { name, args } of subject.calls(...declarers)) {
      const assigned = new Set<string>();
      for (const word of args) {
        if (declarers.has(subject.text(word)))
          report(word, `${name} takes this for the name of a variable`, { hint: 'use a flag' });
        const early = flatParts(word).find((part) =>
          namesIn(subject, part).some((read) => assigned.has(read)),
        );
        if (early !== undefined)
          report(early, 'this is the value from before this command', {
            hint: `use a second ${name}`,
          });
        assigned.add(asAssignment(word)?.name ?? '');
      }
    }
    // A variable that is meant to hold a name gets it from an argument, a loop or a word like a name.
    const isName = (text: string): boolean =>
      /^([A-Z_][A-Z\d_]*$|[A-Za-z_]\w*=)/.test(text) ||
      subject.symbols.named(text, 'variable').length > 0;
    const mayHoldName = memoized((name: string) =>
      subject.symbols
        .named(name, 'variable')
        .some(
          ({ role, value }) =>
            role !== 'read' && (value?.kind !== 'word' || isName(constantText(value) ?? '_')),
        ),
    );
    for (const { name, args } of subject.standardCalls('export', 'read')) {
      for (const part of splitArguments(args, name === 'read' ? 'adinNptu' : '').operands.map(
        onlyPart,
      )) {
        if (
          part?.kind !== 'param' ||
          part.op !== null ||
          part.subscript !== null ||
          !/^[A-Za-z]/.test(part.name)
        )
          continue;
        report(part, `${name} takes the value of '${part.name}' for a name`, {
          hint: 'remove the $',
          isDoubtful: mayHoldName(part.name),
        });
      }
    }
  },
};

const specialVariable: Rule = {
  name: 'special-variable',
  severity: 'warning',
  only: 'shell',
  reason:
    '`PATH` is where the shell looks for programs, so it cannot hold a path of your own. In ' +
    '`IFS`, `\\n` is a backslash and the letter n.',
  example: ['IFS="\\n"', "IFS=$'\\n'"],
  shellcheck: [2123, 2141],
  check(subject, report) {
    for (const { name, value, append } of assignmentsOf(subject)) {
      if (value.kind !== 'word' || append) continue;
      const text = quotedShape(value);
      if (name === 'IFS' && (/\\[nt]/.test(text) || /^\\[nt]$/.test(subject.text(value))))
        report(value, 'this splits at a letter', { hint: "write $'...'" });
      if (name === 'PATH' && !/^_?$|:|bin/.test(text) && !/PATH/i.test(subject.text(value)))
        report(value, 'no program will be found after this', { hint: 'use another name' });
    }
  },
};

export const declarationRules = [malformedDeclaration, specialVariable];
