/** Habits that ShellCheck warns of, and that are often harmless. These rules run only on request. */

import { constantText, declarers, flatParts, splitArguments } from '../../analysis/invocation.ts';
import type { Rule } from '../rule.ts';
import {
  assignmentsOf,
  bareText,
  commonPrograms,
  hasBraceList,
  isCondition,
  isList,
  isOneField,
  pipedPairs,
  testArguments,
  testsOf,
} from '../shapes.ts';

const fragileTest: Rule = {
  name: 'fragile-test',
  severity: 'note',
  only: 'shell',
  isPedantic: true,
  reason:
    '`-a` and `-o` can misread an operand that looks like an operator. An expansion without ' +
    'quotes is a pattern in `case`, and on the right of `=` in `[[ ]]`. Two constants always ' +
    'compare the same.',
  example: ['[ -f a -a -f b ]', '[ -f a ] && [ -f b ]'],
  shellcheck: [2050, 2053, 2078, 2157, 2166, 2194, 2254],
  check(subject, report) {
    for (const words of testArguments(subject)) {
      const joiner = words.slice(1, -1).find((word) => /^-[ao]$/.test(subject.text(word)));
      if (joiner !== undefined)
        report(joiner, 'this is ambiguous', { hint: 'join two tests with && or ||' });
    }
    const patterns = [
      ...subject.all('case-arm').flatMap((arm) => arm.patterns),
      ...subject
        .all('cond-binary')
        .flatMap(({ op, right }) => (/^[=!]?=$/.test(op) ? [right] : [])),
    ];
    for (const part of patterns.flatMap(({ parts }) => parts)) {
      if (part.kind === 'param')
        report(part, 'the value is used as a pattern', { hint: 'quote it' });
    }
    const compared = [
      ...testsOf(subject).flatMap(({ op, operands }) =>
        operands.length === 2 || /^(-[nz])?$/.test(op) ? [operands] : [],
      ),
      ...subject.all('case').map((node) => [node.subject]),
    ];
    for (const words of compared) {
      if (words.every((word) => constantText(word) !== null && !/^[~/]/.test(subject.text(word))))
        report(words[0], 'this is constant');
    }
  },
};

const fragileList: Rule = {
  name: 'fragile-list',
  severity: 'note',
  only: 'shell',
  isPedantic: true,
  reason:
    'A list that becomes one string, or a string that is split into a list, loses the bounds ' +
    'of its items.',
  example: ['files=($(ls))', 'files=(*)'],
  shellcheck: [2010, 2124, 2145, 2206, 2207, 2293, 2294],
  check(subject, report) {
    for (const { key, value } of subject.all('array-item')) {
      const isSplit =
        key === null &&
        value.parts.length === 1 &&
        /^(param|command-sub)$/.test(value.parts[0].kind);
      if (isSplit)
        report(value, 'this is split and expanded as a pattern', {
          hint: 'use mapfile or read -a',
        });
    }
    const printed = subject
      .calls()
      .flatMap(({ name, args }) =>
        name === 'echo' || subject.defines(name)
          ? args.filter((word) => flatParts(word).length > 1)
          : [],
      );
    const assigned = assignmentsOf(subject).flatMap(({ value }) =>
      value.kind === 'word' ? [value] : [],
    );
    for (const part of [
      ...printed,
      ...assigned,
      ...subject.calls('eval').flatMap(({ args }) => args),
    ].flatMap(flatParts)) {
      if (isList(part))
        report(part, 'the items are joined into one string', { hint: 'use * to say so' });
    }
    for (const [from, to] of pipedPairs(subject)) {
      if (from.name === 'ls' && to.name === 'grep')
        report(from.nameWord, 'this fails on unusual file names', { hint: 'use a glob' });
    }
  },
};

const fragileExpansion: Rule = {
  name: 'fragile-expansion',
  severity: 'note',
  only: 'shell',
  isPedantic: true,
  reason:
    'A substitution in `local` or `export` has its status hidden. One in the double quotes of ' +
    'a trap or an alias is expanded at once. One between two quoted strings has no quotes.',
  example: ['export now=$(date)', 'now=$(date)\nexport now'],
  shellcheck: [2027, 2064, 2139, 2155],
  check(subject, report) {
    for (const { node, name, args } of subject.calls(...declarers)) {
      const part = args.flatMap(flatParts).find(({ kind }) => kind === 'command-sub');
      if (part !== undefined && !isCondition(subject, node))
        report(part, `${name} hides the status of this`);
    }
    for (const { name, args } of subject.calls('trap', 'alias')) {
      const quoted = args.slice(0, name === 'trap' ? 1 : undefined).flatMap(flatParts);
      const part = quoted.find(({ kind }) => kind === 'param' || kind === 'command-sub');
      if (part !== undefined) report(part, `this is expanded when the ${name} is set`);
    }
    for (const { parts } of subject.all('word')) {
      const bare = parts.find(
        (part, at) =>
          part.kind === 'param' &&
          parts[at - 1]?.kind === 'double-quoted' &&
          parts.at(at + 1)?.kind === 'double-quoted',
      );
      if (bare !== undefined) report(bare, 'this is outside the quotes');
    }
  },
};

const unclearIntent: Rule = {
  name: 'unclear-intent',
  severity: 'note',
  only: 'shell',
  isPedantic: true,
  reason:
    'This may be meant, but is also what a common slip looks like: the name of a program as a ' +
    'value, a redirect or `ln` with nothing after it, a loop over one word, or `getopts` with ' +
    'no arm for a wrong flag.',
  example: ['host=hostname', 'host=$(hostname)'],
  shellcheck: [1007, 2043, 2188, 2209, 2220, 2226],
  check(subject, report) {
    for (const { value } of assignmentsOf(subject)) {
      if (commonPrograms.test(subject.text(value)))
        report(value, 'this is a word, not the output of the program', {
          hint: 'use $( ), or quote it',
        });
    }
    for (const node of subject.all('simple')) {
      const isBare =
        node.words.length + node.assignments.length === 0 &&
        subject.ancestors(node).at(1)?.kind !== 'command-sub';
      const last = node.assignments.at(node.words.length > 0 ? -1 : -2);
      if (last !== undefined && last.value.start === last.value.end && last.name !== 'IFS')
        report(last, `this empties '${last.name}'`, { hint: "write '' to say so" });
      if (isBare) report(node, 'this redirect has no command', { hint: 'put : before it' });
    }
    for (const { node, args } of subject.standardCalls('ln')) {
      if (splitArguments(args).operands.length === 1 && args.every(isOneField))
        report(node, 'ln has no destination');
    }
    for (const { words } of subject.all('for')) {
      if (words?.length === 1 && isOneField(words[0])) report(words[0], 'the loop runs once');
    }
    for (const { node } of subject.standardCalls('getopts')) {
      const loop = subject.ancestors(node).at(1);
      if (loop?.kind === 'while' && !/[*?]["']?\s*[)|]/.test(subject.text(loop.body)))
        report(node, 'nothing handles a wrong flag');
    }
  },
};

const ambiguousSyntax: Rule = {
  name: 'ambiguous-syntax',
  severity: 'note',
  only: 'shell',
  isPedantic: true,
  reason:
    'Some shells take two opening parentheses for arithmetic. `else if` opens a second `if`, which ' +
    'needs its own `fi`. A curly quote does not end a string. A lone brace, and `[` after `$name`, ' +
    'are only text. The line that ends a here-document should hold nothing else.',
  example: ['((make) && ls)', '( (make) && ls)'],
  shellcheck: [1075, 1083, 1087, 1102, 1105, 1111, 1112, 1119],
  check(subject, report) {
    const { text } = subject.script.source;
    for (const { start } of subject.all('subshell', 'command-sub')) {
      const opener = /^\$?\(\(/.exec(text.slice(start, start + 3))?.[0];
      if (opener)
        report({ start, end: start + opener.length }, 'this looks like arithmetic', {
          hint: 'put a blank between the parentheses',
        });
    }
    for (const { start } of subject.all('if')) {
      if (text.endsWith('else ', start))
        report({ start, end: start + 'if'.length }, 'this opens a second if', { hint: 'use elif' });
    }
    for (const word of subject.all('simple').flatMap(({ words }) => words.slice(1))) {
      if (/[{}]/.test(bareText(word).replaceAll('{}', '')) && !hasBraceList(word))
        report(word, 'this brace is only text', { hint: 'quote it' });
    }
    for (const param of subject.all('param')) {
      if (!param.braced && text[param.end] === '[' && /^[A-Za-z_]/.test(param.name))
        report(param, 'the [ after this is only text', { hint: `write \${${param.name}}` });
    }
    for (const { hereDoc, target } of subject.all('redirect')) {
      const line = hereDoc === null ? '' : text.slice(hereDoc.end, hereDoc.end + 80).trimStart();
      if (line.startsWith(`${constantText(target)})`))
        report(target, 'a ) shares the line that ends this here-document');
    }
    for (const node of subject.all('single-quoted', 'double-quoted')) {
      const lookAlike = node.kind === 'single-quoted' ? /\xe2\x80[\x98\x99]/ : /\xe2\x80[\x9c\x9d]/;
      if (lookAlike.test(subject.text(node))) report(node, 'this string holds a curly quote');
    }
  },
};

const unfollowedSource: Rule = {
  name: 'unfollowed-source',
  severity: 'note',
  only: 'shell',
  isPedantic: true,
  reason:
    'The linter cannot tell which file this is, so it cannot check the variables of the ' +
    'script. A `# shellcheck source=FILE` comment names the file.',
  example: ['. "$1"', '# shellcheck source=/dev/null\n. "$1"'],
  shellcheck: [1090, 1091],
  check(subject, report) {
    for (const { word, unit, hints } of subject.program.main.imports) {
      if (unit === null && !hints.includes('/dev/null'))
        report(word, 'this file cannot be followed');
    }
  },
};

/** The variables that the shell or common programs read without being told to. */
const wellKnown =
  /^(_.*|BASH.*|COMP.*|HIST.*|LC_.*|PS\d|PROMPT_.*|OPT(IND|ARG|ERR)|(CD|F)?PATH|IFS|LANG|LANGUAGE|TZ|HOME|TERM|TMPDIR|TMOUT|TIMEFORMAT|SECONDS|RANDOM|REPLY|COLUMNS|LINES|GLOBIGNORE|POSIXLY_CORRECT|EDITOR|PAGER)$/;

const unusedConstant: Rule = {
  name: 'unused-constant',
  severity: 'note',
  only: 'shell',
  isPedantic: true,
  reason:
    'Nothing in the script reads or exports this name in capitals. A program may still read it, if it was in the environment already.',
  example: ['RETRIES=3\nfetch', 'RETRIES=3\nfetch "$RETRIES"'],
  shellcheck: [2034],
  check({ symbols, program }, report) {
    const variables = symbols.occurrences.filter(({ space }) => space === 'variable');
    for (const [name, uses] of Map.groupBy(variables, (use) => use.name)) {
      if (
        /[a-z]/.test(name) ||
        wellKnown.test(name) ||
        uses.some(({ role, escapes }) => role === 'read' || escapes)
      )
        continue;
      if (symbols.isMentioned(name) || program.elsewhere(name, 'variable').length > 0) continue;
      report(uses[0], `'${name}' is never used`);
    }
  },
};

export const pedanticRules = [
  unusedConstant,
  fragileTest,
  fragileList,
  fragileExpansion,
  unclearIntent,
  ambiguousSyntax,
  unfollowedSource,
];
