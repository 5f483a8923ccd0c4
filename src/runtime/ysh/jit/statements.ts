/** Turns commands into JavaScript. Any that is not YSH's own control flow stays a closure. */

import type { AndOr, Case, Command, If, Simple, While } from '../../../lang/syntax/commands.ts';
import type { Node } from '../../../lang/syntax/walk.ts';
import type { ExprCommand, ForEach, YshCase } from '../../../lang/syntax/ysh.ts';
import { caseSite } from '../../interpreter/commands/control.ts';
import defer * as trace from '../../interpreter/trace.ts';
import { live, membersOf } from '../../jit/members.ts';
import type { Input } from '../../process/input.ts';
import { Attr } from '../../state/cell.ts';
import { Flow } from '../../state/flow.ts';
import { compileCursor } from '../compile/loops.ts';
import { contains, loopDepthIn } from '../compile/search.ts';
import { evaluatesBlock } from '../compile/statements.ts';
import { RAISED } from '../core/interpreter.ts';
import { armTests, globsTest } from './arms.ts';
import { declaration, innerFunc, mutation } from './assignments.ts';
import { BareScope } from './bare-scope.ts';
import { blockEval, outermost } from './calls.ts';
import { simpleCommand } from './commands.ts';
import { type Context, finishing, succeeding } from './context.ts';
import { controlFlow } from './control-flow.ts';
import { cursorSteps, type Steps, stepsOver, stepsOverWords } from './cursors.ts';
import { isUntraced, liveYsh } from './emitter.ts';
import { expression } from './expressions.ts';
import { compileLineRead, soleReader } from './line-reads.ts';
import { type Code, isTrue } from './operators.ts';
import { readCommand } from './reads.ts';
import { baseWithin, declaredNames, FrameScope, type JitScope, NeedsFrame } from './scopes.ts';
import { wholeWord } from './words.ts';

const TURNS_PER_CALL = 20;

export const checkSignals = `if (pending[0] !== 0) ${live.shell.conclude}(0);`;

function needFrame({ scope }: Context): void {
  if (!scope.hasFrame) throw new NeedsFrame();
}

/** What to do when a command has put a negative result in `flow`. */
function onResult({ fail, onFlow }: Context): string {
  return `{ if (flow === ${RAISED}) ${fail(liveYsh.raised)} ${onFlow()} }`;
}

/** An expression that runs the command, and gives its status, a Flow or RAISED. */
function running(context: Context, node: Command): string {
  const { scope } = context;
  const generated = node.kind === 'simple' ? simpleCommand(scope, node) : null;
  if (generated !== null) return generated;
  needFrame(context);
  const { emit, unit } = scope;
  if (node.kind !== 'simple') return emit.call(unit.compiler.command(node));
  const readsAhead = context.readsAhead === node;
  const lineRead = compileLineRead(unit, node, readsAhead);
  return readCommand(scope, node, readsAhead) ?? emit.call(lineRead ?? unit.compiler.command(node));
}

function viaClosure(context: Context, node: Command): string {
  return `if ((flow = ${running(context, node)}) < 0) ${onResult(context)}`;
}

/** For code that may not run, or may run again: what it declares is not certain afterwards. */
function branch<T>(context: Context, generate: () => T): T {
  const { scope } = context;
  const certain = new Set(scope.certain);
  const code = generate();
  scope.certain = certain;
  return code;
}

/** Whether the node can tell which command is running, as `$LINENO` and `$FUNCNAME` do. */
function seesPosition({ unit }: JitScope, node: Node): boolean {
  if (node.kind !== 'name' && node.kind !== 'param') return node.kind === 'command-sub';
  return ((unit.module.cells.get(node.name)?.flags ?? 0) & Attr.Computed) !== 0;
}

/** Errors bring their own sites, so only the rare expression that can tell needs its command noted. */
function noteSite({ scope }: Context, node: Command, evaluated: Node = node): string {
  if (!contains(evaluated, (inner) => seesPosition(scope, inner))) return '';
  scope.emit.runsCommands = true;
  return `${live.current.site} = ${scope.emit.constant(scope.unit.site(node))};`;
}

const evaluatingKinds = new Set(['var-decl', 'mutation', 'expr-command', 'return-value']);

/** Only a closure closes the descriptors of `<(…)` after its command, and checks their statuses. */
function needsSubstitutions({ unit }: JitScope, node: Command): boolean {
  const isPlain = node.kind === 'list' || node.kind === 'group' || node.kind === 'simple';
  if (isPlain || !/[<>]\(/.test(unit.source.slice(node))) return false;
  return contains(node, ({ kind }) => kind === 'process-sub');
}

export function statement(context: Context, node: Command): string {
  if (needsSubstitutions(context.scope, node)) return viaClosure(context, node);
  return (evaluatingKinds.has(node.kind) ? noteSite(context, node) : '') + action(context, node);
}

function action(context: Context, node: Command): string {
  const { scope } = context;
  switch (node.kind) {
    case 'list':
      return (
        node.commands.map((item) => statement(context, item)).join('\n') || succeeding(context, '')
      );
    case 'group':
      return statement(context, node.body);
    case 'var-decl':
      return finishing(context, declaration(scope, node, context.fail));
    case 'mutation':
      return node.keyword === 'setref'
        ? viaClosure(context, node)
        : finishing(context, mutation(scope, node, context.fail));
    case 'expr-command':
      return node.keyword === 'call' ? callStatement(context, node) : viaClosure(context, node);
    case 'return-value': {
      const steps: string[] = [];
      const { js } = outermost(scope, node.value, context.fail, steps);
      steps.push(
        context.gives === 'value'
          ? context.leave(js)
          : `${liveYsh.returned} = ${js}; ${context.leave(`${Flow.ReturnValue}`)}`,
      );
      return steps.join(';\n');
    }
    case 'func': {
      const code = innerFunc(scope, node);
      return code === null ? viaClosure(context, node) : finishing(context, code);
    }
    case 'if':
      return ifChain(context, node, 0);
    case 'and-or':
      return node.commands.slice(0, -1).every(isSimple)
        ? andOr(context, node)
        : viaClosure(context, node);
    case 'ysh-case':
      return caseArms(context, node);
    case 'case':
      return shellCase(context, node) ?? viaClosure(context, node);
    case 'while':
      return whileLoop(context, node, true);
    case 'for-each':
      return forLoop(context, node, null);
    case 'simple':
      return (
        controlFlow(context, node, (inner, body) => branch(inner, () => statement(inner, body))) ??
        viaClosure(context, node)
      );
    default:
      return viaClosure(context, node);
  }
}

function callStatement(context: Context, node: ExprCommand): string {
  const { scope } = context;
  if (evaluatesBlock(node))
    return finishing(context, `if ((flow = ${blockEval(scope, node)}) < 0) ${onResult(context)}`);
  const steps: string[] = [];
  outermost(scope, node.expr, context.fail, steps);
  return finishing(context, `${steps.join(';\n')};`);
}

/** Gives the command of `! command`, or null. */
function negatedIn(node: Command): Simple | null {
  if (node.kind !== 'pipeline' || !node.negated || node.time !== null) return null;
  const [only] = node.stages;
  return node.stages.length === 1 && only.kind === 'simple' ? only : null;
}

function isSimple(node: Command): boolean {
  return node.kind === 'simple' || negatedIn(node) !== null;
}

/** The same as `tested`, for a command that `isSimple`. */
function testedSimple(context: Context, node: Command): string {
  const negated = negatedIn(node);
  const run = negated && simpleCommand(context.scope, negated);
  if (run === null) return tested(context, running(context, node));
  return `${tested(context, run)} ${live.status.last} = flow = flow === 0 ? 1 : 0;`;
}

/** Statements that leave the status of `run` in `flow`, where a failure is no error. */
function tested(context: Context, run: string): string {
  return `${live.nesting.conditionDepth}++; flow = ${run}; ${live.nesting.conditionDepth}--;
    if (flow < 0) ${onResult(context)}`;
}

/** Each command but the last is a simple one, and is tested. */
function andOr(
  context: Context,
  { commands, operators }: AndOr,
  last = (node: Command): string => statement(context, node),
): string {
  const steps = commands.map((node, i) => {
    const code =
      i < operators.length ? testedSimple(context, node) : branch(context, () => last(node));
    return i === 0 ? code : `if (flow ${operators[i - 1] === '&&' ? '===' : '!=='} 0) { ${code} }`;
  });
  return steps.join('\n');
}

/** Statements to run first, and then an expression that says whether the condition holds. */
function condition(context: Context, node: Command): [before: string, test: string] {
  const { emit, unit } = context.scope;
  const only = node.kind === 'list' && node.commands.length === 1 ? node.commands[0] : node;
  if (only.kind === 'expr-condition')
    return [noteSite(context, only), isTrue(emit, expression(context.scope, only.expr))];
  const test = (command: Command): string => testedSimple(context, command);
  if (isSimple(only)) return [test(only), 'flow === 0'];
  if (only.kind === 'and-or' && only.commands.every(isSimple))
    return [andOr(context, only, test), 'flow === 0'];
  needFrame(context);
  return [tested(context, emit.call(unit.compiler.tested(node))), 'flow === 0'];
}

function ifChain(context: Context, node: If, at: number): string {
  if (at === node.arms.length) {
    const { otherwise } = node;
    return otherwise === null
      ? succeeding(context, '')
      : branch(context, () => statement(context, otherwise));
  }
  const [before, test] = condition(context, node.arms[at].condition);
  const body = branch(context, () => statement(context, node.arms[at].body));
  return `${before}\nif (${test}) {\n${body}\n} else {\n${ifChain(context, node, at + 1)}\n}`;
}

function caseArms(context: Context, node: YshCase): string {
  const subject = context.scope.emit.local();
  const { js, met } = expression(context.scope, node.subject);
  const evaluate = `${subject} = ${js};`;
  const tests = armTests(context.scope, node, { js: subject, met });
  return `${noteSite(context, node, node.subject)}${evaluate}\n${firstArm(context, node, tests)}`;
}

/** Runs the body of the first arm whose test holds. */
function firstArm(context: Context, { arms }: Case | YshCase, tests: string[]): string {
  const branches = arms.map(
    ({ body }, i) =>
      `if (${tests[i]}) {\n${branch(context, () => statement(context, body))}\n} else `,
  );
  return `${branches.join('')}{ ${succeeding(context, '')} }`;
}

/** `case … esac`. Null if an arm falls into the next, or only the core can expand the subject. */
function shellCase(context: Context, node: Case): string | null {
  const { scope } = context;
  const { emit, unit } = scope;
  if (node.arms.some(({ terminator }) => (terminator ?? ';;') !== ';;')) return null;
  const text = wholeWord(scope, node.subject);
  if (text === null) return null;
  const subject = emit.local();
  const tests = node.arms.map(({ patterns }) => globsTest(scope, patterns, subject));
  const heading = emit.constant(`case ${unit.source.slice(node.subject)} in`);
  emit.runsCommands ||= contains(node.subject, (inner) => seesPosition(scope, inner));
  return `${live.current.site} = ${emit.constant(caseSite(unit.compiler, node))};
    if (!(${isUntraced})) ${emit.call(trace.announce, 'shell', heading)};
    ${subject} = ${text};\n${firstArm(context, node, tests)}`;
}

/** One turn of a loop: `before` runs, and if `test` holds, so does `body`. */
interface Turn {
  before: string;
  test: string;
  body: string;
}

/** `counts` is false if the caller has already counted the loop in `shell.loopDepth`. */
function loop(
  context: Context,
  node: ForEach | While,
  counts: boolean,
  generate: (inner: Context) => Turn,
): string {
  const { scope } = context;
  const [label, turnLabel] = [scope.emit.fresh('loop'), scope.emit.fresh('turn')];
  const onFlow = `break ${turnLabel};`;
  let passesFlow = false;
  const noteFlow = (): string => {
    passesFlow = true;
    return onFlow;
  };
  const { before, test, body } = branch(context, () =>
    generate({ ...context, loop: label, onFlow: noteFlow }),
  );
  const restore =
    scope instanceof FrameScope && scope.hasFrame ? `${live.vars.frame} = ${scope.frame};` : '';
  const turnsPerCall = counts ? null : loopDepthIn(node) > 0 ? 1 : TURNS_PER_CALL;
  // V8's best code for a function takes effect at its next call, so the outermost loop pauses.
  const pause =
    turnsPerCall === null
      ? ''
      : `if (${live.status.last} === 0 && ++turns > ${turnsPerCall}) { ${restore} isPaused = true; return null; }`;
  if (!passesFlow) {
    const turn = `${pause}\n${before}\nif (!(${test})) break;\n${checkSignals}\n${body}`;
    return succeeding(context, `${label}: for (;;) {\n${turn}\n}\n${restore}`);
  }
  const [leaving, status] = [scope.emit.local(), scope.emit.local()];
  return `${leaving} = null; ${status} = ${counts ? '0' : 'statusSoFar'}; ${counts ? `${live.nesting.loopDepth}++;` : ''}
    ${label}: for (;; ${status} = ${live.status.last}) {
      ${turnLabel}: {
        ${restore} ${pause}
        if (pending[0] !== 0 && (flow = ${live.shell.conclude}(0)) < 0) ${onFlow}
        ${before}
        if (!(${test})) { ${live.status.last} = ${status}; break ${label}; }
        ${body}
        continue ${label};
      }
      if ((${leaving} = ${liveYsh.afterTurn}(flow)) !== null) break;
    }
    ${restore} ${counts ? `${live.nesting.loopDepth}--;` : ''}
    if (${leaving} !== null && (flow = ${leaving}) < 0) ${context.onFlow()}`;
}

export function whileLoop(context: Context, node: While, counts: boolean): string {
  const bare = context.scope instanceof BareScope ? context.scope : { repeating: 0 };
  bare.repeating++;
  const readsAhead = soleReader(context.scope, node);
  const code = loop(context, node, counts, (inner) => {
    const [before, test] = condition({ ...inner, readsAhead }, node.condition);
    return { before, test: node.until ? `!(${test})` : test, body: statement(inner, node.body) };
  });
  bare.repeating--;
  if (readsAhead === null) return code;
  const giveBack = `${membersOf<Input>(live.shell.input).release}();`;
  const hasEnded = counts ? 'true' : '!isPaused';
  return `try {\n${code}\n} finally { if (${hasEnded}) ${giveBack} }`;
}

function stepsOf(context: Context, node: ForEach, given: string | null): Steps {
  const { scope } = context;
  const { emit, unit } = scope;
  const names = node.names.length;
  if (given !== null) return cursorSteps(given, names);
  if (!Array.isArray(node.iterable)) return stepsOver(scope, node.iterable, names);
  const steps = stepsOverWords(scope, node.iterable, names);
  if (steps !== null) return steps;
  needFrame(context);
  const cursor = emit.local();
  const open = `${cursor} = ${emit.call(compileCursor(unit, node))};`;
  return { ...cursorSteps(cursor, names), open };
}

/** The body of a `for`, with its variables in JavaScript's if it can do without a frame. */
function turnOf(context: Context, node: ForEach, values: Code[]): string {
  const { scope } = context;
  const { emit, unit } = scope;
  const site = unit.site(node);
  const names = node.names.map(({ name }) => name);
  const run = (inner: JitScope, bind: (name: string, value: Code) => string): string =>
    [
      ...names.map((name, i) => bind(name, values[i])),
      statement({ ...context, scope: inner }, node.body),
    ].join('\n');
  if (!emit.ysh.shell.options.for_loop_frames)
    return run(scope, (name, value) => scope.assign(name, value, site));
  try {
    if (emit.ysh.reflective) throw new NeedsFrame();
    const bare = new BareScope(scope, names, node.body, false);
    return bare.reset() + run(bare, (name, value) => bare.declare(name, value, false));
  } catch (error) {
    if (!(error instanceof NeedsFrame) || !(scope instanceof FrameScope) || !scope.hasFrame)
      throw error;
    const inner = scope.forTurn();
    const declared = [...names, ...declaredNames(node.body, true)];
    const open = inner.open(declared, scope.frame, scope.frame, baseWithin(scope.frame));
    return `${open}\n${run(inner, (name, value) => inner.define(name, value))}`;
  }
}

/** With a `given` cursor, the loop is one that a closure has begun. */
export function forLoop(context: Context, node: ForEach, given: string | null): string {
  const { open, advance, values } = stepsOf(context, node, given);
  return (
    open +
    loop(context, node, given === null, (inner) => ({
      before: '',
      test: advance,
      body: turnOf(inner, node, values),
    }))
  );
}
