/** The plain forms of the builtins that often stand in tight loops, without the search for them. */

import { plainInt } from '../../../lang/data/numbers.ts';
import type { Simple } from '../../../lang/syntax/commands.ts';
import type { Expr } from '../../../lang/syntax/ysh.ts';
import { joinShort } from '../../../lang/text/primitives.ts';
import defer * as inlining from '../../builtins/io/inlining.ts';
import defer * as printf from '../../builtins/io/printf.ts';
import type { CommandSlot } from '../../interpreter/callees.ts';
import { plainText } from '../../interpreter/words/words.ts';
import { textTerm } from '../../jit/emitter.ts';
import { cellAt, live, membersOf } from '../../jit/members.ts';
import { integerOps } from '../../jit/support.ts';
import { Attr, isName } from '../../state/cell.ts';
import { truthy } from '../../value/convert.ts';
import { Dict, type Value } from '../../value/value.ts';
import type { Unit } from '../compile/unit.ts';
import type { BuiltinProc } from '../core/callables.ts';
import { ExprCode, ExprValue } from '../core/code.ts';
import { DEFAULT_CODE, StructuredError } from '../core/errors.ts';
import type { Ysh } from '../core/interpreter.ts';
import { type Emitter, isUntraced, liveYsh } from './emitter.ts';
import { expression, fixedDict, kept } from './expressions.ts';
import { compare, isTrue, type Shortcut } from './operators.ts';
import { type Arguments, finished } from './proc-calls.ts';
import { FrameScope, type JitScope } from './scopes.ts';
import { isSplice, listOf } from './words.ts';

/** The words and arguments are atoms, or for `echo` and `write` also splices, and `texts` has each word that is plain text. */
type Inliner = (scope: JitScope, args: Arguments, texts: (string | null)[]) => Shortcut | null;

const isFree = `${isUntraced} && ${live.modes.sandbox} === null`;

/** Whether nothing can tell that the builtin's own code has not run. */
export function isPlainBuiltin(emit: Emitter, slot: CommandSlot, meaning: string): string {
  const { func, builtin } = membersOf<CommandSlot>(emit.constant(slot));
  return `${meaning} === undefined && ${func} === null && ${builtin} !== null && ${isFree}`;
}

/** Ends a command whose status is 0 if `condition` holds, and otherwise 1. */
export function ending(lastWord: string, condition: string): string {
  return `(${live.params.lastArg} = ${lastWord}, flow = ${condition} ? 0 : 1, ${finished('flow')})`;
}

/** Ends a command that prints `text`. */
function printed(emit: Emitter, name: string, lastWord: string, text: string): string {
  const print = emit.call(inlining.print, 'shell', emit.constant(name), text);
  return `(${live.params.lastArg} = ${lastWord}, ${print})`;
}

function raise(ysh: Ysh, message: string, code: number, fields: Dict | null): number {
  return ysh.raise(new StructuredError(message, code, fields));
}

const error: Inliner = ({ emit }, { words, positional, named, block }) => {
  const codes = named.filter(([name]) => name === 'code');
  if (words.length !== 1 || positional.length > 0 || block !== null || codes.length > 1)
    return null;
  const code = codes.at(0)?.[1] ?? `${DEFAULT_CODE}`;
  const others = named.filter(([name]) => name !== 'code');
  const fields = others.length === 0 ? 'null' : fixedDict(emit, others);
  return [
    `typeof ${code} === 'number' && ${code} !== 0`,
    emit.call(raise, 'ysh', words[0], code, fields),
  ];
};

/** Gives RAISED, or null unless this is a plain error. */
function raiseAgain(ysh: Ysh, given: Value): number | null {
  const caught = given ?? ysh.error;
  if (!(caught instanceof Dict)) return null;
  const [code, message] = [caught.get('code'), caught.get('message')];
  if (typeof code !== 'number' || code === 0 || typeof message !== 'string') return null;
  return ysh.raise(ysh.causes.revive(caught, code, message));
}

/** `test ? RAISED : `, or nothing. `meaning` holds what the name means at the time of the call. */
export function rethrowShortcut(
  emit: Emitter,
  proc: BuiltinProc,
  meaning: string,
  { words, positional, named, block }: Arguments,
): string {
  const isPlain = words.length + named.length === 0 && positional.length <= 1 && block === null;
  if (proc.definition.name !== 'rethrow' || !isPlain) return '';
  const raised = emit.call(raiseAgain, 'ysh', positional.at(0) ?? 'null');
  return `${meaning} === ${emit.constant(proc)} && ${isFree} && (flow = ${raised}) !== null ? flow : `;
}

function always(name: string, condition: string): Inliner {
  return ({ emit }, { words, site }) =>
    words.length > 0 || site !== null ? null : ['true', ending(emit.constant(name), condition)];
}

const textTests = new Map([
  ['-n', '!=='],
  ['-z', '==='],
  ['=', '==='],
  ['==', '==='],
  ['!=', '!=='],
]);

const test: Inliner = ({ emit }, { words, site }, texts) => {
  const operator = texts.at(-2) ?? '';
  const isUnary = operator === '-n' || operator === '-z';
  if (site !== null || words.length !== (isUnary ? 2 : 3)) return null;
  const last = words[words.length - 1];
  const [ofTexts, ofIntegers] = [textTests.get(operator), integerOps.get(operator)];
  if (ofTexts !== undefined)
    return ['true', ending(last, `${isUnary ? "''" : words[0]} ${ofTexts} ${last}`)];
  if (ofIntegers === undefined) return null;
  const [a, b] = [words[0], last].map((word) => emit.held(emit.call(plainInt, word)));
  return [
    `${a[1]} !== undefined && ${b[1]} !== undefined`,
    ending(last, `${a[0]} ${ofIntegers} ${b[0]}`),
  ];
};

const append: Inliner = ({ emit }, { words, positional, named, block }) => {
  if (words.length === 0 || positional.length !== 1 || named.length > 0 || block !== null)
    return null;
  const [list] = positional;
  return [
    `${emit.is(list, Array)} && !${words[0]}.startsWith('-')`,
    `(${list}.push(${words.join(', ')}), ${ending(words[words.length - 1], 'true')})`,
  ];
};

const printfOut: Inliner = ({ emit }, { words, site }, [format]) => {
  if (site !== null || (format ?? '-').startsWith('-')) return null;
  const text = emit.local();
  const formatted = emit.call(printf.formatQuietly, 'shell', `[${words.join(', ')}]`);
  return [
    `${live.options.old_builtins} === true && (${text} = ${formatted}) !== null`,
    printed(emit, 'printf', words[words.length - 1], text),
  ];
};

const printfInto: Inliner = (scope, { words, site }, [flag, name, format]) => {
  const isPlain = flag === '-v' && isName(name ?? '') && !(format ?? '-').startsWith('-');
  if (!isPlain || site !== null || !(scope instanceof FrameScope && scope.hasFrame)) return null;
  const { emit } = scope;
  const [text, cell] = [emit.local(), emit.local()];
  const formatted = emit.call(printf.formatQuietly, 'shell', `[${words.slice(2).join(', ')}]`);
  const { flags, value } = cellAt(cell);
  const isOrdinary = `(${cell} = ${scope.target(name ?? '')}, ${flags} & ${~Attr.Typed}) === 0 && ${live.vars.writeFlags} === 0`;
  return [
    `${live.options.old_builtins} === true && (${text} = ${formatted}) !== null && ${isOrdinary}`,
    `(${value} = ${text}, ${flags} = 0, ${ending(words[words.length - 1], 'true')})`,
  ];
};

/** Code for some words, which is right if `exists` holds. `text` ends in a newline. */
interface Line {
  exists: string;
  first: string;
  last: string;
  text: string;
}

function lineFromList(words: string[], separator: string): string {
  return `${joinShort(words, separator) ?? words.join(separator)}\n`;
}

function lineOf(emit: Emitter, words: string[], separator: string): Line {
  if (words.some(isSplice)) {
    const [list, made] = emit.held(listOf(emit, words));
    const text = emit.call(lineFromList, list, separator);
    const [first, last] = [`${list}[0]`, `${list}[${list}.length - 1]`];
    return { exists: `${made}.length > 0`, first, last, text };
  }
  const terms = [...words.flatMap((word) => [separator, word]).slice(1), "'\\n'"];
  const text = emit.join(terms.map(textTerm));
  return { exists: 'true', first: words[0], last: words[words.length - 1], text };
}

/** `separator` goes between the words. */
function printing(name: string, separator: string): Inliner {
  return ({ emit }, { words, site }, texts) => {
    const operands = name === 'write' && texts[0] === '--' ? words.slice(1) : words;
    if (site !== null || operands.length === 0) return null;
    const { exists, first, last, text } = lineOf(emit, operands, emit.constant(separator));
    const hasNoFlag = operands === words ? `!${first}.startsWith('-')` : 'true';
    const applies = `${exists} && ${hasNoFlag} && ${live.options.xpg_echo} === false`;
    return [applies, printed(emit, name, last, text)];
  };
}

const inliners = new Map<string, Inliner>([
  ['error', error],
  ['failed', always('failed', `${liveYsh.hasFailed}()`)],
  ['true', always('true', 'true')],
  ['false', always('false', 'false')],
  ['test', test],
  ['append', append],
  ['echo', printing('echo', ' ')],
  ['write', printing('write', '\n')],
  ['printf', (...args) => printfOut(...args) ?? printfInto(...args)],
]);

function textsOf({ words }: Simple): (string | null)[] {
  return words.slice(1).map((word) => {
    const [part] = word.parts;
    return word.parts.length === 1 && part.kind === 'single-quoted' ? part.text : plainText(word);
  });
}

/** Null unless the command is in one of those forms. */
export function builtinShortcut(
  scope: JitScope,
  name: string,
  node: Simple,
  args: Arguments,
): Shortcut | null {
  const fits = name === 'echo' || name === 'write' || !args.words.some(isSplice);
  return fits ? (inliners.get(name)?.(scope, args, textsOf(node)) ?? null) : null;
}

/** Whether this form of a builtin touches no variable, though others do. */
export function isBlindForm(name: string, node: Simple): boolean {
  const texts = textsOf(node);
  if (name === 'json' || name === 'json8') return node.typedArgs !== null && texts[0] === 'write';
  if (name === 'append') return node.typedArgs !== null;
  if (name === 'printf') return !/^-|%[^a-zA-Z%]*[hjlLtz]*n/.test(texts.at(0) ?? '-');
  const isSpliced = node.words.some(({ parts }) => parts.some(({ kind }) => kind === 'splice'));
  const operator = texts.length === 2 || texts.length === 3 ? texts.at(-2) : null;
  return name === 'test' && !isSpliced && /^(?:-[a-uw-z]|--\w+|-\w\w|[!=]?=)$/.test(operator ?? '');
}

/** An Expr that has been evaluated already, to `values` if it is an equation, and otherwise to false. */
function evaluated(unit: Unit, claim: Expr, values: Value[] | null): ExprValue {
  const giving = (value: Value): ExprCode => new ExprCode(unit, claim, () => () => value);
  return new ExprValue(giving(false), null, values && values.map(giving));
}

/**
 * Evaluates the claim of `assert`. Gives whether it holds, and the argument with which the builtin
 * can report that it does not. Null unless there is just one claim.
 */
export function assertion(
  scope: JitScope,
  { words, typedArgs: list, block }: Simple,
): [holds: string, argument: string] | null {
  const claim = list?.positional.length === 1 ? list.positional[0] : null;
  const isAlone = words.length === 1 && block === null && list?.block === null;
  if (claim === null || claim.kind === 'spread' || !isAlone || list.named.length > 0) return null;
  const { emit, unit } = scope;
  const steps: string[] = [];
  const keep = (node: Expr): ReturnType<typeof kept> => kept(scope, expression(scope, node), steps);
  const after = (js: string): string => `(${[...steps, js].join(', ')})`;
  if (!list.lazy) {
    const { js } = keep(claim);
    return [after(`!(${emit.is(js, ExprValue)}) && ${emit.call(truthy, js)}`), js];
  }
  const failed = (values: string): string =>
    emit.call(evaluated, emit.constant(unit), emit.constant(claim), values);
  if (claim.kind !== 'compare' || claim.ops.join() !== '===')
    return [isTrue(emit, expression(scope, claim)), failed('null')];
  const [left, right] = claim.operands.map(keep);
  return [
    after(compare(emit, '===', left, right, unit.site(claim))),
    failed(`[${left.js}, ${right.js}]`),
  ];
}
