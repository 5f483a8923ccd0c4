/** Shapes of words and commands that several rules look for. */

import { asAssignment } from '../../syntax/assignment.ts';
import type { Command, Redirect } from '../../syntax/commands.ts';
import type { Node } from '../../syntax/walk.ts';
import type { Assignment, Word, WordPart } from '../../syntax/words.ts';
import { constantText, declarers, flatParts, type Invocation } from '../analysis/invocation.ts';
import { perSubject, type Subject } from './rule.ts';

/** `$@` or `${array[@]}`, which gives a word for each item. */
export function isList(part: WordPart): boolean {
  if (
    part.kind !== 'param' ||
    part.prefix === '#' ||
    (part.op?.kind === 'test' && part.op.op === '+')
  )
    return false;
  return part.name === '@' || part.subscript === '@';
}

/** The text of a word that is outside quotes, with a `_` for each other part. */
export function bareText({ parts }: Word): string {
  let text = '';
  for (const part of parts) text += part.kind === 'literal' ? part.text : '_';
  return text;
}

/** The text of a word, in quotes or not, with `hole` for each expansion. */
export function textWithHoles(word: Word, hole: string): string {
  return flatParts(word)
    .map((part) => ('text' in part ? part.text : hole))
    .join('');
}

export function quotedShape(word: Word): string {
  return textWithHoles(word, '_');
}

export function hasGlob(word: Word): boolean {
  return /[*?]|\[.+\]/.test(bareText(word));
}

export function hasBraceList(word: Word): boolean {
  return /\{[^{}]*(,|\.\.)[^{}]*\}/.test(bareText(word));
}

/** Whether a word is sure to give one argument. */
export function isOneField(word: Word): boolean {
  const isFixed = ({ kind }: WordPart): boolean => /^(literal|escaped|.*-quoted)$/.test(kind);
  return (
    word.parts.every(isFixed) &&
    !flatParts(word).some(
      (part) => part.kind === 'param' && (part.name === '@' || part.subscript === '@'),
    ) &&
    !hasGlob(word) &&
    !hasBraceList(word)
  );
}

/** The one part of a word, whether or not it is in double quotes. */
export function onlyPart(word: Word | undefined): WordPart | undefined {
  const parts = word === undefined ? [] : flatParts(word);
  return parts.length === 1 ? parts[0] : undefined;
}

export function redirectsOf(command: Command): readonly Redirect[] {
  return 'redirects' in command ? command.redirects : [];
}

/** The descriptor that a redirect changes. */
export function descriptorOf({ op, fd }: Redirect): number | string {
  return fd ?? (op.startsWith('<') ? 0 : 1);
}

/** Programs whose names are seldom meant as a value or as a file. */
export const commonPrograms =
  /^(awk|cat|chmod|cp|curl|cut|date|echo|find|git|grep|head|hostname|ls|mkdir|mktemp|mv|printf|pwd|rm|sed|sort|tail|tee|tr|uname|uniq|wc|whoami|xargs)$/;

export const bashArrays =
  /^(BASH_(REMATCH|SOURCE|LINENO|VERSINFO)|COMP_WORDS|FUNCNAME|PIPESTATUS)$/;

/** Programs that are run for the one line that they print. */
export const informers = /^(date|hostname|logname|mktemp|nproc|pwd|uname|whoami)$/;

/** Whether a word is the name of one of the script's variables, or of one that most scripts have. */
export function namesVariable(subject: Subject, word: Word): boolean {
  const text = constantText(word) ?? '';
  return (
    /^(E?UID|HOME|PATH|PWD|SHELL|TERM|USER)$/.test(text) ||
    subject.symbols.named(text, 'variable').length > 0
  );
}

/**
 * Whether a constant word is probably a variable that has lost its `$`. A word in quotes, or one
 * such as `yes`, is more likely to have been filled in by a build.
 */
export function looksLikeName(subject: Subject, word: Word): boolean {
  if (namesVariable(subject, word)) return true;
  return /^(?!x|(yes|no|true|false|on|off)$)[A-Za-z_]\w+$/.test(subject.text(word));
}

/** One question inside `[ ]`, `test` or `[[ ]]`. */
export interface Test {
  /** It is empty for a word on its own. */
  op: string;
  operands: Word[];
  /** It is in `[[ ]]`, where words are neither split nor expanded as patterns. */
  isDouble: boolean;
}

/** The operands of each `test` and `[`. */
export const testArguments = perSubject((subject): Word[][] => {
  return subject.standardCalls('test', '[').flatMap(({ name, args }) => {
    if (name === 'test') return [args];
    return args.length > 0 && subject.text(args[args.length - 1]) === ']'
      ? [args.slice(0, -1)]
      : [];
  });
});

/** Cuts the operands of `test` at `-a` and `-o`, and drops `!` and parentheses. */
function clausesOf(words: Word[]): Word[][] {
  const clauses: Word[][] = [[]];
  for (const word of words) {
    const text = constantText(word);
    const clause = clauses[clauses.length - 1];
    const wantsOperand =
      clause.length > 0 &&
      /^(-\w+|[!=]?=)$/.test(constantText(clause[clause.length - 1]) ?? '') &&
      clause.length < 3;
    if (wantsOperand) clause.push(word);
    else if ((text === '-a' || text === '-o') && clause.length > 0) clauses.push([]);
    else if (text !== '!' && text !== '(' && text !== ')') clause.push(word);
  }
  return clauses;
}

export const testsOf = perSubject((subject): Test[] => {
  const single = testArguments(subject)
    .flatMap(clausesOf)
    .flatMap((words): Test[] => {
      if (words.length === 1) return [{ op: '', operands: words, isDouble: false }];
      const at = words.length - 2;
      const op = at === 0 || at === 1 ? constantText(words[at]) : null;
      return op === null ? [] : [{ op, operands: words.toSpliced(at, 1), isDouble: false }];
    });
  const double = [
    ...subject.all('cond-word').map(({ word }) => ({ op: '', operands: [word] })),
    ...subject.all('cond-unary').map(({ op, operand }) => ({ op, operands: [operand] })),
    ...subject.all('cond-binary').map(({ op, left, right }) => ({ op, operands: [left, right] })),
  ];
  return [...single, ...double.map((test) => ({ ...test, isDouble: true }))];
});

export function isTestCommand(subject: Subject, node: Node | undefined): boolean {
  return node?.kind === 'cond-command' || /^(\[|test)$/.test(subject.callAt(node)?.name ?? '');
}

export function hasErrexit(subject: Subject): boolean {
  const { source, options } = subject.script;
  if (options.errexit || /^#!.* -\w*e/.test(source.text)) return true;
  return subject.calls('set').some(({ node }) => /\s-\w*(e|o\s+errexit)/.test(subject.text(node)));
}

/** Whether the status of a command decides something, so that errexit does not apply to it. */
export function isCondition(subject: Subject, node: Node): boolean {
  const parent = subject.parent(node);
  switch (parent?.kind) {
    case 'and-or':
      return parent.commands.at(-1) !== node || isCondition(subject, parent);
    case 'pipeline':
      return parent.negated || isCondition(subject, parent);
    case 'list':
      return parent.commands.at(-1) === node && isCondition(subject, parent);
    case 'if-arm':
    case 'while':
      return parent.condition === node;
    default:
      return false;
  }
}

/** Each command of a pipeline whose name is known, with the one that it feeds. */
export function pipedPairs(subject: Subject): [from: Invocation, to: Invocation][] {
  return subject.all('pipeline').flatMap(({ stages }) =>
    stages.slice(1).flatMap((stage, at): [Invocation, Invocation][] => {
      const [from, to] = [subject.callAt(stages[at]), subject.callAt(stage)];
      return from && to ? [[from, to]] : [];
    }),
  );
}

/** The assignments that stand alone or before a command, and those that `local` and its like make. */
export const assignmentsOf = perSubject((subject): Assignment[] => {
  const declared = subject
    .calls(...declarers)
    .flatMap(({ args }) => args.flatMap((word) => asAssignment(word) ?? []));
  return [...subject.all('assignment'), ...declared];
});
