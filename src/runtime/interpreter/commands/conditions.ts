/** `[[ … ]]` and `(( … ))`. */

import defer * as ere from '../../../lang/pattern/ere.ts';
import { asAssignment } from '../../../lang/syntax/assignment.ts';
import type { ArithCommand, Command, Cond, CondCommand } from '../../../lang/syntax/commands.ts';
import type { Arith, Word } from '../../../lang/syntax/words.ts';
import { Mode, Piece } from '../../expand/piece.ts';
import type { CommandSite } from '../../state/current-command.ts';
import type { Run } from '../../state/flow.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import type { Int } from '../../value/int.ts';
import { ShellArray } from '../../value/shell-array.ts';
import { compileArith, evaluateArithmetic, integerOf } from '../arith/arith.ts';
import { compileSubscript } from '../arith/subscripts.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import defer * as trace from '../trace.ts';
import { Pattern, PatternUse } from '../words/patterns.ts';
import { compileParts } from '../words/pieces.ts';
import { compileWord, escapedText } from '../words/words.ts';
import { fileComparisons, integerComparisons, unaryTests } from './test-operators.ts';

export type Test = () => boolean;

/** A mistake in arithmetic fails a `(( ))` or `[[ ]]`, where elsewhere it would drop the line. */
export function reportFailure(shell: Shell, error: unknown): number {
  if (!(error instanceof ShellError) || error.reach === Reach.Shell || error.site !== null)
    throw error;
  shell.report(error);
  return error.status;
}

export enum Step {
  NonZero,
  Zero,
  Failed,
}

export function stepSite(c: Compiler, node: Command, expr: Arith): CommandSite {
  const header = (): string => `((${c.source.slice(expr).trimStart()}))`;
  return node.kind === 'arith-command' ? c.commandSite(node) : c.commandSite(node, expr, header);
}

/** The expression of `(( ))` or of a `for (( ))`. */
export function compileArithStep(c: Compiler, node: Command, expr: Arith): () => Step {
  const { shell } = c;
  const site = stepSite(c, node, expr);
  const compute = compileArith(c, expr.parts);
  const watched = (): Int => {
    if (trace.announce(shell, null) !== null) return 1;
    if (!shell.options.xtrace) return compute();
    const text = compileParts(c, expr.parts, Mode.Quoted).text();
    trace.traceLine(shell, `(( ${node.kind === 'arith-command' ? text : text.trimStart()} ))`);
    return evaluateArithmetic(shell, text);
  };
  return () => {
    shell.current.site = site;
    try {
      return (shell.modes.needsSlowPath ? watched() : compute()) === 0 ? Step.Zero : Step.NonZero;
    } catch (error) {
      reportFailure(shell, error);
      return Step.Failed;
    }
  };
}

export function compileArithCommand(c: Compiler, node: ArithCommand): Run {
  const step = compileArithStep(c, node, node.expr);
  return () => c.shell.finish(step() === Step.NonZero ? 0 : 1);
}

export function compileCondCommand(c: Compiler, node: CondCommand): Run {
  const { shell } = c;
  const site = c.commandSite(node);
  const test = compileCond(c, node.expr, false);
  return () => {
    shell.current.site = site;
    const skipped = shell.modes.needsSlowPath ? trace.announce(shell, null) : null;
    if (skipped !== null) return skipped;
    let status: number;
    try {
      shell.status.whenFalse = 1;
      status = test() ? 0 : shell.status.whenFalse;
    } catch (error) {
      status = reportFailure(shell, error);
    }
    return shell.finish(status);
  };
}

/** `negated` only tells xtrace to show a `!`. */
export function compileCond(c: Compiler, node: Cond, negated: boolean): Test {
  const { shell } = c;
  switch (node.kind) {
    case 'cond-group':
      return compileCond(c, node.inner, false);
    case 'cond-not': {
      const operand = compileCond(c, node.operand, !negated);
      return () => !operand();
    }
    case 'cond-logic': {
      const [left, right] = [compileCond(c, node.left, false), compileCond(c, node.right, false)];
      return node.op === '&&' ? () => left() && right() : () => left() || right();
    }
    case 'cond-binary':
      return compileBinary(c, node.op, node.left, node.right, negated);
    case 'cond-word':
    case 'cond-unary': {
      const [op, word] = node.kind === 'cond-word' ? ['-n', node.word] : [node.op, node.operand];
      const element = op === '-v' ? compileElementTest(c, word) : null;
      if (element !== null) {
        return () => {
          if (shell.modes.needsSlowPath)
            trace.traceTest(shell, negated, [op, c.source.slice(word)]);
          return element();
        };
      }
      const operand = compileWord(c, word).text;
      const test = unaryTests.get(op);
      const looksAtFiles = !/^-[nzovR]$/.test(op);
      return () => {
        const text = operand();
        if (looksAtFiles) shell.modes.sandbox?.check('File tests');
        if (shell.modes.needsSlowPath) trace.traceTest(shell, negated, [op, text]);
        return test?.(text, shell) ?? false;
      };
    }
  }
}

/** In `[[ -v map[$key] ]]` the key is expanded only once. */
function compileElementTest(c: Compiler, word: Word): Test | null {
  const { vars } = c.shell;
  const [only] = word.parts;
  const parts = word.parts.length === 1 && only.kind === 'double-quoted' ? only.parts : word.parts;
  const last = parts.at(-1);
  if (parts.length < 3 || last?.kind !== 'literal') return null;
  const found = asAssignment({
    ...word,
    parts: [...parts.slice(0, -1), { ...last, text: `${last.text}=` }],
  });
  if (!found?.subscript) return null;
  const subscript = compileSubscript(c, found.subscript);
  return () => vars.elementOf(vars.find(found.name).value, subscript, found.name) !== undefined;
}

/** In `[[ map[$key] -eq 1 ]]` the key is expanded only once, so the element is read here. */
function compileOperand(c: Compiler, op: string, word: Word): Piece {
  const first = word.parts.at(0);
  const hasKey = word.parts.length > 1 && first?.kind === 'literal' && /^\w+\[/.test(first.text);
  if (!hasKey || !integerComparisons.has(op)) return compileWord(c, word);
  const compute = compileArith(c, word.parts);
  return new Piece(Mode.Quoted, () => `${compute()}`);
}

function compileBinary(c: Compiler, op: string, a: Word, b: Word, negated: boolean): Test {
  const { shell } = c;
  const left = compileOperand(c, op, a).text;
  if (op === '=' || op === '==' || op === '!=') {
    const pattern = new Pattern(c, b, PatternUse.cond);
    return () => {
      const text = left();
      const glob = pattern.get();
      if (shell.modes.needsSlowPath) trace.traceTest(shell, negated, [text, op, pattern.text]);
      return glob.matches(text) !== (op === '!=');
    };
  }
  const piece = compileOperand(c, op, b);
  const escapes = op === '=~' && !shell.options.compat31;
  const right = escapes ? escapedText(c, piece, escapeInRegex) : piece.text;
  const compare = comparison(shell, op);
  const looksAtFiles = fileComparisons.has(op);
  return () => {
    if (looksAtFiles) shell.modes.sandbox?.check('File tests');
    const first = left();
    const second = right();
    if (shell.modes.needsSlowPath) trace.traceTest(shell, negated, [first, op, second]);
    try {
      return compare(first, second);
    } catch (error) {
      // The comparison is false, and the rest of the condition goes on.
      shell.status.whenFalse = reportFailure(shell, error);
      return false;
    }
  };
}

/** Within brackets a backslash would stand for itself. */
function escapeInRegex(text: string, before: string): string {
  return ere.endsInsideBracket(before) ? text : ere.escapeEre(text);
}

function comparison(shell: Shell, op: string): (left: string, right: string) => boolean {
  if (op === '=~') return regexMatcher(shell);
  if (op === '<') return (left, right) => shell.locale.compare(left, right) < 0;
  if (op === '>') return (left, right) => shell.locale.compare(left, right) > 0;
  const compare = integerComparisons.get(op);
  if (compare === undefined) return fileComparisons.get(op) ?? (() => false);
  return (left, right) => compare(integerOf(shell, left, op), integerOf(shell, right, op));
}

/** Remembers its last expression, which is usually the next one too. */
function regexMatcher(shell: Shell): (text: string, regex: string) => boolean {
  const { vars } = shell;
  const cell = vars.module.fixed('BASH_REMATCH');
  let last: { text: string; matching: number; regex: ere.Ere } | null = null;
  return (subject, text) => {
    const { matching } = shell.modes;
    if (last?.text !== text || last.matching !== matching)
      last = { text, matching, regex: shell.caches.patterns.regex(text, matching) };
    const groups = last.regex.capture(subject);
    vars.store(cell, ShellArray.of(groups ?? []));
    return groups !== null;
  };
}
