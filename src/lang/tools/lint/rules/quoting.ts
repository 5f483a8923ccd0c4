import { constantText, declarers, flatParts, splitArguments } from '../../analysis/invocation.ts';
import { asAssignment } from '../../../syntax/assignment.ts';
import type { Node } from '../../../syntax/walk.ts';
import type { Param, Word, WordPart } from '../../../syntax/words.ts';
import { insert, replace } from '../../../text/edits.ts';
import type { Advice, Rule, Subject } from '../rule.ts';
import { assignmentsOf, bashArrays, hasGlob } from '../shapes.ts';
import { memoized } from '../../analysis/memo.ts';

const numericVariables =
  /^([#?$!-]|RANDOM|SECONDS|LINENO|E?UID|PPID|BASHPID|OPTIND|COLUMNS|LINES|COMP_CWORD)$/;

const printsNumbers = /^.\(?\s*(seq|pgrep|pidof|id|nproc|expr|wc -[lcw] *<|date \+%s)[\s)`]/;

function quoting(node: Node): Advice {
  return {
    hint: 'put it in double quotes',
    edits: [insert(node.start, '"'), insert(node.end, '"')],
  };
}

/** Whether splitting does no harm to a value, or is evidently what its author wants. */
function isTame(subject: Subject, node: Node, seen: Map<string, boolean>): boolean {
  switch (node.kind) {
    case 'word':
    case 'double-quoted':
      return node.parts.every((part) => isTame(subject, part, seen));
    case 'for':
      return (
        node.words?.every(
          (word) => !/[*?]/.test(subject.text(word)) && isTame(subject, word, seen),
        ) ?? false
      );
    case 'param':
      return isTameParam(subject, node, seen);
    case 'command-sub':
      return printsNumbers.test(subject.text(node));
    default:
      return 'text' in node || node.kind === 'arith-sub';
  }
}

/** `seen` holds the answer for each variable so far. One that is still being judged counts as tame. */
function isTameParam(
  subject: Subject,
  { name, prefix, op }: Param,
  seen: Map<string, boolean>,
): boolean {
  if (prefix === '#' || numericVariables.test(name)) return true;
  if (op?.kind === 'test' && op.op === '+') return true;
  if (!seen.has(name)) {
    const values = subject.symbols
      .named(name, 'variable')
      .filter(({ role, value }) => role === 'write' || (role === 'declare' && value !== undefined))
      .map(({ value }) => value);
    seen.set(name, true);
    seen.set(
      name,
      values.length > 0 && values.every((value) => value && isTame(subject, value, seen)),
    );
  }
  return seen.get(name) === true;
}

const unquotedExpansion: Rule = {
  name: 'unquoted-expansion',
  severity: 'warning',
  only: 'shell',
  reason:
    'The value is split at blanks, each piece is expanded as a pattern, and an empty value ' +
    'vanishes. A variable that only ever holds constants or numbers is not reported.',
  example: ['cp $1 /backup', 'cp "$1" /backup'],
  shellcheck: [2046, 2206, 2048, 2068, 2086],
  check(subject, report) {
    if (subject.script.options.simple_word_eval) return;
    const seen = new Map<string, boolean>();
    const splits = (part: WordPart): boolean =>
      (part.kind === 'param' || part.kind === 'command-sub') &&
      !isTame(subject, part, seen) &&
      !/^.\(?\s*pkg-config\s/.test(subject.text(part));
    for (const { words, redirects } of subject.all('simple')) {
      const name = words.length > 0 ? (constantText(words[0]) ?? '') : '';
      const args = words
        .slice(1)
        .filter((word) => !declarers.has(name) || asAssignment(word) === null);
      const files = redirects.filter(({ op }) => !op.startsWith('<<') && !op.endsWith('&'));
      // Splitting is what `set -- $list` and `eval` are for, and `:` ignores its words.
      const checked = /^(set|eval|:)$/.test(name) ? [] : args;
      for (const { parts } of [...checked, ...files.map(({ target }) => target)]) {
        for (const part of parts.filter(splits)) {
          report(part, 'this is split into words and expanded as a pattern', quoting(part));
        }
      }
    }
    // A loop over `$list` means to split it, but the items of an array are apart already.
    const looped = subject.all('for').flatMap(({ words }) => words ?? []);
    for (const part of looped.flatMap(({ parts }) => parts)) {
      if (
        part.kind !== 'param' ||
        part.prefix === '#' ||
        !(/^[@*]$/.test(part.name) || typeof part.subscript === 'string')
      )
        continue;
      if (part.prefix === '' && part.op?.kind !== 'test')
        report(part, 'each item is split again', { hint: 'write "$@" or "${array[@]}"' });
    }
    for (const part of subject
      .all('array-item')
      .flatMap(({ key, value }) => (key === null && value.parts.length > 1 ? value.parts : []))) {
      if (splits(part))
        report(part, 'this is split into words and expanded as a pattern', quoting(part));
    }
  },
};

const quotedTilde: Rule = {
  name: 'quoted-tilde',
  severity: 'warning',
  reason: 'A tilde means the home directory only outside quotes.',
  example: ['ls "~/my files"', 'ls ~/"my files"'],
  shellcheck: [2088, 2147],
  check(subject, report) {
    const prose = new Set(
      subject.calls('echo', 'printf', 'write', 'ssh').map(({ node }): Node => node),
    );
    for (const node of subject.all('double-quoted', 'single-quoted')) {
      if (!/^.~\//.test(subject.text(node))) continue;
      const [word, holder] = subject.ancestors(node);
      const isPath =
        /^(assignment|cond-unary|redirect)$/.test(holder?.kind ?? '') ||
        (holder?.kind === 'simple' && !prose.has(holder));
      if (!isPath || word.start !== node.start) continue;
      const [quote] = subject.text(node);
      const edits = [replace({ start: node.start, end: node.start + 3 }, `~/${quote}`)];
      report(node, 'a tilde is not expanded in quotes', {
        hint: 'move ~/ before the quote',
        isDoubtful: quote !== '"' && !/^(cond-unary|redirect)$/.test(holder.kind),
        edits,
      });
    }
    for (const { name, value } of assignmentsOf(subject)) {
      if (name !== 'PATH' || value.kind !== 'word') continue;
      const quoted = value.parts.find(
        (part) => part.kind.endsWith('-quoted') && /(:|^')~\//.test(subject.text(part)),
      );
      if (quoted !== undefined)
        report(quoted, 'a tilde is not expanded in quotes', { hint: 'write $HOME' });
    }
  },
};

function patternArguments(name: string, args: Word[]): Word[] {
  if (name === 'tr' || name === 'expr') return args;
  if (name === 'unset' || name === 'read')
    return args.filter((word) =>
      /^\w+\[/.test(constantText({ parts: word.parts.slice(0, 1) }) ?? ''),
    );
  if (name === 'find') {
    return args.filter(
      (_, at) =>
        at > 0 && /^-i?(name|path|regex|wholename)$/.test(constantText(args[at - 1]) ?? ''),
    );
  }
  const { flags, operands } = splitArguments(args, 'ABCefm');
  return flags.has('-e') || flags.has('-f') ? [] : operands.slice(0, 1);
}

const unquotedPattern: Rule = {
  name: 'unquoted-pattern',
  severity: 'warning',
  reason:
    'A pattern meant for `find`, `grep`, `tr`, `expr` or `unset` is expanded by the shell first, if some file in ' +
    'the current directory happens to match it.',
  example: ['find . -name *.log', "find . -name '*.log'"],
  shellcheck: [2060, 2184, 2304, 2305, 2306, 2313, 2061, 2062],
  check(subject, report) {
    for (const { name, args } of subject.calls(
      'find',
      'grep',
      'egrep',
      'tr',
      'expr',
      'unset',
      'read',
    )) {
      for (const word of patternArguments(name, args)) {
        if (!hasGlob(word)) continue;
        const isPlain = word.parts.length === 1 && !/[{~]/.test(subject.text(word));
        const edits = isPlain ? [insert(word.start, "'"), insert(word.end, "'")] : undefined;
        report(word, `the shell may expand this before ${name} sees it`, {
          hint: 'quote it',
          edits,
          isSafe: true,
        });
      }
    }
  },
};

const earlyTrap: Rule = {
  name: 'early-trap',
  severity: 'warning',
  only: 'shell',
  reason:
    'In double quotes, `$?` and command substitutions are expanded when the trap is set, not ' +
    'when it runs.',
  example: ['trap "echo failed with $?" ERR', "trap 'echo failed with $?' ERR"],
  shellcheck: [2064],
  check(subject, report) {
    for (const { args } of subject.calls('trap')) {
      const action = splitArguments(args).operands.at(0);
      for (const part of action === undefined ? [] : flatParts(action)) {
        const isVolatile =
          part.kind === 'param' && /^(\?|LINENO|BASH_COMMAND|SECONDS)$/.test(part.name);
        if (isVolatile || (part.kind === 'command-sub' && /^..?date\b/.test(subject.text(part)))) {
          report(part, 'this is expanded now, not when the trap runs', {
            hint: 'use single quotes',
          });
        }
      }
    }
  },
};

const missingBraces: Rule = {
  name: 'missing-braces',
  severity: 'error',
  only: 'shell',
  reason: '`$10` is `$1` followed by `0`, and `$array[1]` is the first item followed by `[1]`.',
  example: ['echo "$10"', 'echo "${10}"'],
  shellcheck: [1037, 1087],
  check(subject, report) {
    const isArray = memoized(
      (name: string) =>
        bashArrays.test(name) || subject.symbols.named(name, 'variable').some((use) => use.isArray),
    );
    for (const param of subject.all('param').filter(({ braced }) => !braced)) {
      const pattern = /^[1-9]$/.test(param.name)
        ? /^\d+/
        : isArray(param.name)
          ? /^\[[^\]\s]+\]/
          : /^\[[@*]\]/;
      const rest = pattern.exec(subject.text({ start: param.end, end: param.end + 40 }))?.[0];
      // In `eval "\${$name[@]}"` the subscript is for the second expansion.
      const before = subject.text({ start: Math.max(param.start - 4, 0), end: param.start });
      if (rest === undefined || /\\\$\{[#!]?$/.test(before)) continue;
      const span = { start: param.start, end: param.end + rest.length };
      const braced = `\${${param.name}${rest}}`;
      report(span, `only $${param.name} is expanded`, {
        hint: `write ${braced}`,
        edits: [replace(span, braced)],
      });
    }
  },
};

export const quotingRules = [
  unquotedExpansion,
  quotedTilde,
  unquotedPattern,
  earlyTrap,
  missingBraces,
];
