/** `read --raw-line`, which heads many a tight loop, without the parsing of its flags. */

import type { Command, Simple, While } from '../../../lang/syntax/commands.ts';
import { walk } from '../../../lang/syntax/walk.ts';
import type { ArgList, Expr } from '../../../lang/syntax/ysh.ts';
import type { CommandSlot } from '../../interpreter/callees.ts';
import { finishCommand, fixedName } from '../../interpreter/commands/simple.ts';
import { plainText } from '../../interpreter/words/words.ts';
import type { Run } from '../../state/flow.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import type { Unit } from '../compile/unit.ts';
import { nextLine } from '../streams/lines.ts';
import { shortcutTypes } from './calls.ts';
import type { JitScope } from './scopes.ts';

function isLineRead({ words }: Simple): boolean {
  return words.length === 2 && words.map(plainText).join(' ') === 'read --raw-line';
}

/** The kinds of node that run no command, apart from calls. */
const quietKinds =
  /^(?:list|group|and-or|case|case-arm|arith|splice|if|if-arm|while|for-each|var-decl|mutation|expr-c.*|ysh-case.*|name|type|constant|int|float|(?:list|dict)-literal|dict-entry|comprehension|unary|binary|logical|compare|ternary|range|slice-expr|index|attribute|arg-list|named-arg|eggex|re-.*|word|literal|escaped|(?:single|double)-quoted|param|expr-sub)$/;

function onlyComputes({ emit }: JitScope, body: Command): boolean {
  const { library } = emit.ysh;
  const isBuiltin = (callee: Expr): boolean =>
    callee.kind === 'attribute'
      ? shortcutTypes.some((type) => library.method(type, callee.name, callee.op))
      : callee.kind === 'name' && library.constant(callee.name) !== undefined;
  let isQuiet = true;
  walk(body, (node) => {
    if (node.kind === 'simple')
      isQuiet &&= /^(?:break|continue|test|append)$/.test(fixedName(node.words) ?? '');
    else isQuiet &&= node.kind === 'call' ? isBuiltin(node.callee) : quietKinds.test(node.kind);
    return isQuiet;
  });
  return isQuiet;
}

/**
 * Gives the `read` that heads a loop which otherwise only computes. No other process can
 * keep step with such a loop, so the file's offset need only be put right when the loop ends.
 */
export function soleReader(scope: JitScope, { condition, body }: While): Simple | null {
  const only =
    condition.kind === 'list' && condition.commands.length === 1
      ? condition.commands[0]
      : condition;
  if (only.kind !== 'simple' || only.redirects.length > 0) return null;
  return fixedName(only.words) === 'read' && onlyComputes(scope, body) ? only : null;
}

/** Null unless the arguments are just a place, as in `(&line)`. */
export function lonePlace({
  positional,
  named,
  block,
  lazy,
}: ArgList): Extract<Expr, { kind: 'place' }> | null {
  const [first] = positional;
  const isAlone = positional.length === 1 && named.length === 0 && block === null && !lazy;
  return isAlone && first.kind === 'place' ? first : null;
}

/** Null unless the command is `read --raw-line`, with at most a place. */
export function compileLineRead(unit: Unit, node: Simple, readsAhead: boolean): Run | null {
  const { typedArgs: list } = node;
  const isBare = node.block === null && node.redirects.length + node.assignments.length === 0;
  const place = list && lonePlace(list);
  if (!isLineRead(node) || !isBare || (list !== null && place === null)) return null;

  const { ysh, compiler } = unit;
  const { shell } = ysh;
  const [general, site, args] = [compiler.later(node), compiler.commandSite(node), ['--raw-line']];
  const slot: CommandSlot = shell.commands.slot('read');
  const [meaning, target] = [unit.variable('read'), unit.variable(place?.name ?? '_reply')];
  return () => {
    const isBuiltin =
      slot.func === null && slot.builtin !== null && meaning.find(ysh.frame).value === undefined;
    if (
      !isBuiltin ||
      shell.modes.needsSlowPath ||
      shell.modes.sandbox !== null ||
      shell.inPlace !== null
    )
      return general();
    shell.current.site = site;
    let line: string | null;
    try {
      line =
        (readsAhead && !shell.jobs.hasChildren ? shell.input.bufferedLine(0) : null) ??
        nextLine(shell);
    } catch (error) {
      if (!(error instanceof ShellError) || error.reach !== Reach.Command) throw error;
      // Nothing has been read, so the builtin meets the same fault, and reports it in its own way.
      return general();
    }
    ysh.store(target.target(ysh.frame), line ?? '');
    return finishCommand(shell, 'read', args, line === null ? 1 : 0);
  };
}
