import type { Occurrence } from '../analysis/symbols.ts';
import { Role, roleOf } from '../../parse/reserved.ts';
import type {
  Case,
  Command,
  Cond,
  CondCommand,
  For,
  FunctionDef,
  If,
  List,
  While,
} from '../../syntax/commands.ts';
import type { Word } from '../../syntax/words.ts';
import { expressionOf } from './arithmetic.ts';
import { canBeString, isGlob } from './fields.ts';
import type { Rewrite } from './rewrite.ts';
import { visit } from './visit.ts';
import { rewriteAsString } from './words.ts';

/** Puts a brace after what ends at `end`, in place of the `; then` or `; do` that follows. */
function openBody(r: Rewrite, end: number, keyword: string): void {
  const { layout } = r;
  const at = layout.closerAfter(end);
  if (/^[\s;]*$/.test(layout.text.slice(end, at)))
    return r.replace({ start: end, end: at + keyword.length }, ' {');
  const next = layout.nextToken(end);
  r.replaceAt(end, 0, ' {');
  if (next < at) r.replaceAt(next, 1, '');
  r.replaceAt(at, keyword.length, '');
}

function closeBody(r: Rewrite, body: List, keyword: string, text: string): void {
  r.replaceAt(r.layout.closerAfter(body.end), keyword.length, text);
}

function endsInBackground(condition: Command): boolean {
  return condition.kind === 'list' && condition.commands.at(-1)?.kind === 'background';
}

function rewriteCondition(r: Rewrite, condition: Command): void {
  const only =
    condition.kind === 'list' && condition.commands.length === 1 ? condition.commands[0] : null;
  const expression =
    only?.kind === 'arith-command' ? expressionOf(r, only.expr, 'condition') : null;
  if (expression !== null) return r.replace(condition, `(${expression})`);
  if (only?.kind === 'cond-command' && rewriteMatch(r, only)) return;
  // YSH would take a subshell here for an expression.
  if (r.layout.text[condition.start] === '(' && only?.kind !== 'arith-command')
    r.wrap(condition, '{ ', '; }');
  visit(r, condition);
}

/** `[[ $name == *.txt ]]` becomes `("$name" ~~ '*.txt')`. */
function rewriteMatch(r: Rewrite, { start, end, expr }: CondCommand): boolean {
  if (expr.kind !== 'cond-binary' || !/^(==?|!=)$/.test(expr.op) || !canBeString(expr.left))
    return false;
  const pattern = r.subject.text(expr.right);
  if (!/^[\w*?./,:=+-]+$/.test(pattern) || !expr.right.parts.some(isGlob)) return false;
  r.replace({ start, end: expr.left.start }, '(');
  rewriteAsString(r, expr.left);
  r.replace({ start: expr.left.end, end }, ` ${expr.op === '!=' ? '!~~' : '~~'} '${pattern}')`);
  return true;
}

export function rewriteIf(r: Rewrite, node: If): void {
  const { arms, otherwise } = node;
  if (arms.some(({ condition }) => endsInBackground(condition))) return visit(r, node, true);
  arms.forEach(({ condition, body }, at) => {
    rewriteCondition(r, condition);
    openBody(r, condition.end, 'then');
    visit(r, body);
    if (at < arms.length - 1) closeBody(r, body, 'elif', '} elif');
    else if (otherwise !== null) closeBody(r, body, 'else', '} else {');
  });
  if (otherwise !== null) visit(r, otherwise);
  r.replaceAt(node.end - 'fi'.length, 'fi'.length, '}');
}

export function rewriteWhile(r: Rewrite, node: While): void {
  if (endsInBackground(node.condition)) return visit(r, node, true);
  rewriteCondition(r, node.condition);
  openBody(r, node.condition.end, 'do');
  visit(r, node.body);
  closeBody(r, node.body, 'done', '}');
}

export function rewriteFor(r: Rewrite, node: For): void {
  const last = node.words?.at(-1);
  // The variable of a YSH loop ends with it.
  const isOutside = ({ node: use, ancestors }: Occurrence): boolean =>
    ![use, ...ancestors].some((loop) => loop.kind === 'for' && loop.name === node.name);
  const outlives = r.subject.symbols
    .named(node.name, 'variable')
    .some((use) => use.role === 'read' && isOutside(use));
  if (last === undefined || outlives || !r.plan.variables.converts(node.name))
    return visit(r, node, true);
  for (const word of node.words ?? []) visit(r, word);
  openBody(r, last.end, 'do');
  visit(r, node.body);
  closeBody(r, node.body, 'done', '}');
}

export function rewriteCase(r: Rewrite, node: Case): void {
  const { subject, arms } = node;
  const isPlain = arms.every(
    ({ terminator, patterns }) =>
      terminator === ';;' && patterns.every((word) => !/^[/}]/.test(r.subject.text(word))),
  );
  if (!isPlain || !canBeString(subject)) return visit(r, node, true);
  r.wrap(subject, '(', ') {');
  rewriteAsString(r, subject);
  r.replaceAt(r.layout.nextToken(subject.end), 'in'.length, '');
  for (const { start, end, patterns, body } of arms) {
    r.replace({ start, end: patterns[0].start }, '');
    if (patterns.length === 1 && r.subject.text(patterns[0]) === '*')
      r.replace(patterns[0], '(else)');
    else for (const word of patterns) visit(r, word);
    r.replaceAt(r.layout.nextToken(patterns[patterns.length - 1].end), 1, ' {');
    visit(r, body);
    r.replaceAt(end - ';;'.length, ';;'.length, '}');
  }
  r.replaceAt(node.end - 'esac'.length, 'esac'.length, '}');
}

export function rewriteFunction(r: Rewrite, node: FunctionDef): void {
  const params = r.plan.procs.get(node);
  if (params !== undefined) {
    const signature = params === null ? '' : `(${params.join(', ')}) `;
    r.replace(
      { start: node.start, end: node.body.start },
      `proc ${r.subject.text(node.name)} ${signature}`,
    );
  }
  if (node.start === node.name.start && roleOf(r.subject.text(node.name)) === Role.Ysh)
    r.wrap(node, 'function ', '');
  visit(r, node.body);
}

/** The operands of a test that `test` does in the same way, or else null. */
function operandsOf(cond: Cond): Word[] | null {
  if (cond.kind === 'cond-unary') return /^-[vo]$/.test(cond.op) ? null : [cond.operand];
  if (cond.kind !== 'cond-binary' || !/^(==?|!=|-nt|-ot|-ef)$/.test(cond.op)) return null;
  const isPattern = cond.right.parts.some(
    (part) => isGlob(part) || !/quoted$|^literal$|^escaped$/.test(part.kind),
  );
  return isPattern ? null : [cond.left, cond.right];
}

export function rewriteBrackets(r: Rewrite, node: CondCommand): void {
  const operands = operandsOf(node.expr);
  const mayIgnoreCase = r.subject.script.source.text.includes('nocasematch');
  if (
    operands === null ||
    mayIgnoreCase ||
    /^(redirected|function)$/.test(r.subject.parent(node)?.kind ?? '') ||
    !operands.every(canBeString) ||
    r.layout.breaksLine(node.start, node.end)
  ) {
    r.leave('brackets', node);
    return visit(r, node, true);
  }
  r.replace({ start: node.start, end: node.expr.start }, 'test ');
  for (const word of operands) rewriteAsString(r, word);
  r.replace({ start: node.expr.end, end: node.end }, '');
}
