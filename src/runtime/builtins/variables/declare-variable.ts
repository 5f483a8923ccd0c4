/** What `declare`, `local`, `export` and `readonly` do with one operand. */

import { closingBracket } from '../../../lang/arith/parse.ts';
import { ParseError } from '../../../lang/parse/error.ts';
import { parseArrayLiteral } from '../../../lang/parse/fragments.ts';
import { notAnIdentifier, prefixed, quoting } from '../../../lang/text/message.ts';
import { Source } from '../../../lang/text/source.ts';
import {
  assignArray,
  checkAppend,
  compileArrayLiteral,
  type Item,
} from '../../interpreter/commands/assignments.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Attr, type Cell, Computed, nameEnd, Reference } from '../../state/cell.ts';
import type { CommandSite } from '../../state/current-command.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { fail, Reach, ShellError } from '../../value/errors.ts';
import { ShellArray } from '../../value/shell-array.ts';

export interface Request {
  /** Attributes to add and to remove. */
  on: number;
  off: number;
  /** `visible` is for `export` and `readonly`, which make no local. */
  scope: 'local' | 'global' | 'visible';
  inherit: boolean;
}

export interface Operand {
  name: string;
  subscript: string | null;
  append: boolean;
  value: string | Item[] | null;
}

/** Under `assoc_expand_once` a key has been expanded already, so it may hold any bracket. */
export function parseOperand(text: string, isExpanded: boolean = false): Operand | null {
  let at = nameEnd(text);
  if (at === 0) return null;
  const name = text.slice(0, at);
  let close = text[at] === '[' ? closingBracket(text, at) : -1;
  if (close < 0 && text[at] === '[' && isExpanded) close = text.indexOf(']', at);
  const subscript = close < 0 ? null : text.slice(at + 1, close);
  if (close >= 0) at = close + 1;
  if (at === text.length) return { name, subscript, append: false, value: null };
  const append = text[at] === '+';
  if (append) at++;
  return text[at] === '=' ? { name, subscript, append, value: text.slice(at + 1) } : null;
}

/** Whether the command is like `x=1 local x`, where the local takes the value. */
function isBoundForThisCommand({ vars, current }: Shell, cell: Cell): boolean {
  if (
    (cell.flags & Attr.Temporary) === 0 ||
    cell.depth !== vars.depth ||
    cell.depth <= vars.functionDepth
  )
    return false;
  const { node } = (current.site ?? {}) as Partial<CommandSite>;
  return node?.kind === 'simple' && node.assignments.some(({ name }) => name === cell.name);
}

/** Gives the function's own binding for the variable, making it if need be. */
export function makeLocal(shell: Shell, cell: Cell, inherit: boolean): Cell {
  const { vars } = shell;
  const depth = vars.functionDepth;
  if (isBoundForThisCommand(shell, cell)) {
    const { value } = cell;
    vars.willChange(cell);
    vars.reveal(cell);
    const local = makeLocal(shell, cell, inherit);
    vars.store(local, value);
    local.flags |= Attr.Export;
    return local;
  }
  // Within `x=1 eval …`, the binding itself becomes the local.
  if (cell.depth >= depth) {
    if (cell.flags !== 0) vars.willChange(cell);
    cell.flags &= ~Attr.Temporary;
    return cell;
  }

  const { flags, value } = cell;
  if ((flags & Attr.ReadOnly) !== 0 && cell.depth === 0) fail(`${cell.name}: readonly variable`);
  const isTemporary = (flags & Attr.Temporary) !== 0;
  // After `x=1 f`, the local of `f` takes the place of the binding.
  if (isTemporary && cell.depth === depth - 1) {
    vars.willChange(cell);
    vars.reveal(cell);
  }
  if (cell.name === 'OPTIND') {
    // The caller's `getopts` may be in the middle of an argument such as `-abc`.
    const { optionOffset } = shell.params;
    vars.onReturn(() => {
      shell.params.optionOffset = optionOffset;
    });
  }
  const local = vars.bind(cell, depth);
  if (isTemporary) {
    local.value = value;
    local.flags |= Attr.Export | Attr.FromBinding;
  } else if ((inherit || shell.options.localvar_inherit) && (flags & Attr.NameRef) === 0) {
    const inherited = vars.valueOf(value);
    const isArray = inherited instanceof ShellArray || inherited instanceof AssocArray;
    local.value = isArray ? inherited.copy() : inherited;
    local.flags = flags & ~(Attr.Temporary | Attr.Computed | Attr.ReadOnly);
  }
  return local;
}

function bindingFor(shell: Shell, name: string, { scope, inherit }: Request): Cell {
  const { vars } = shell;
  if (scope === 'visible') return vars.target(name);
  const cell = vars.module.current(name);
  if (scope === 'global') return vars.functionDepth > 0 ? vars.bindingAt(cell, 0) : cell;
  return vars.frame?.local(name) ?? makeLocal(shell, cell, inherit);
}

function declareNameRef(
  shell: Shell,
  cell: Cell,
  { subscript, append, value }: Operand,
  on: number,
): void {
  const { vars } = shell;
  if (subscript !== null || Array.isArray(value) || (cell.flags & Attr.AnyArray) !== 0) {
    fail(`${cell.name}: reference variable cannot be an array`);
  }
  const old = cell.value instanceof Reference ? cell.value.text : vars.textOf(cell.value);
  const text = value === null ? old : (append ? (old ?? '') : '') + value;
  const reference = text === undefined ? text : Reference.parse(text);
  if (reference === null && shell.options.strict_nameref)
    throw new ShellError(`'${text}': a nameref must name a variable`, { reach: Reach.Shell });
  if (reference === null) fail(quoting`'${text}': invalid variable name for name reference`);
  if (value !== null && (on & Attr.Integer) !== 0)
    fail(`${cell.name}: a nameref cannot be an integer`);
  if (reference?.subscript === '@') {
    shell.modes.hasListReferences = true;
    shell.refresh();
  }
  if (reference?.name === cell.name) {
    if (cell.depth === 0 && value !== null)
      fail(`${cell.name}: nameref variable self references not allowed`);
    shell.warn(`${cell.name}: circular name reference`);
  }
  if ((cell.flags & Attr.ReadOnly) !== 0) fail(`${cell.name}: readonly variable`);
  vars.store(cell, reference);
  cell.flags = (cell.flags & ~(Attr.Integer | Attr.AnyCase)) | Attr.NameRef;
}

/** `declare -a 'x=(1 2)'`: the text is an array literal after all. */
function itemsOfText(shell: Shell, text: string, cell: Cell, explicit: boolean): Item[] {
  // bash takes the parentheses off first, so neither a comment nor a backslash can hide the last.
  const inner = text.slice(0, -1).replace(/(?<!\\)(?:\\\\)*\\$/, '$&\\');
  const source = new Source(cell.name, `${inner}\n)`);
  try {
    const compiler = shell.compilerFor(source, shell.vars.scope, !explicit);
    return compileArrayLiteral(
      compiler,
      parseArrayLiteral(source, shell),
    )((cell.flags & Attr.Assoc) !== 0);
  } catch (error) {
    if (error instanceof ParseError) fail(prefixed(`${cell.name}: `, error));
    throw error;
  }
}

function checkChange(cell: Cell, { on, off }: Request, assigns: boolean): void {
  const { name, flags } = cell;
  if ((flags & Attr.ReadOnly) !== 0 && (assigns || (off & Attr.ReadOnly) !== 0))
    fail(`${name}: readonly variable`);
  if ((off & (flags | on) & Attr.AnyArray) !== 0)
    fail(`${name}: cannot destroy array variables in this way`);
  if ((on & Attr.Assoc) !== 0 && (flags & Attr.Array) !== 0)
    fail(`${name}: cannot convert indexed to associative array`);
  if ((on & Attr.Array) !== 0 && (flags & Attr.Assoc) !== 0)
    fail(`${name}: cannot convert associative to indexed array`);
}

function setAttributes(shell: Shell, cell: Cell, on: number, off: number): void {
  const { vars } = shell;
  vars.willChange(cell);
  if ((off & Attr.NameRef) !== 0 && cell.value instanceof Reference) cell.value = cell.value.text;
  if ((on & Attr.AnyCase) !== 0) cell.flags &= ~Attr.AnyCase;
  if ((on & Attr.AnyArray) !== 0) cell.flags &= ~Attr.NameRef;
  cell.flags = (cell.flags | on) & ~off;
  if (cell.value === undefined) {
    if (cell.depth === 0) cell.flags |= Attr.Declared;
  } else if (cell.value instanceof Computed) {
    // The shell goes on working the value out.
  } else if ((on & Attr.Assoc) !== 0) {
    vars.assocIn(cell);
  } else if ((on & Attr.Array) !== 0) {
    vars.arrayIn(cell);
  }
  vars.changed(cell);
}

/** A local that is declared again as an array starts empty. A global keeps its value as element 0. */
function dropLocalScalar({ options, vars }: Shell, cell: Cell, on: number): void {
  const isScalar = cell.value !== undefined && typeof cell.value !== 'object';
  const isKept = options.localvar_inherit || (cell.flags & Attr.ReadOnly) !== 0;
  if (!isScalar || isKept || cell.depth === 0) return;
  vars.willChange(cell);
  cell.value = undefined;
  if ((on & Attr.Assoc) !== 0) vars.assocIn(cell);
  else vars.arrayIn(cell);
}

function assignValue(shell: Shell, cell: Cell, operand: Operand, request: Request): void {
  const { vars } = shell;
  const { subscript, append, value } = operand;
  if (value === null) return;
  if (typeof value !== 'string') {
    if (subscript !== null) fail(`${cell.name}[${subscript}]: cannot assign list to array member`);
    return assignArray(shell, cell, value, append);
  }
  const explicit = (request.on & Attr.AnyArray) !== 0;
  const isArray =
    explicit ||
    (subscript === null && request.scope !== 'visible' && (cell.flags & Attr.AnyArray) !== 0);
  if (isArray && value.startsWith('(') && value.endsWith(')')) {
    return assignArray(shell, cell, itemsOfText(shell, value, cell, explicit), append);
  }
  if (subscript === null) vars.assign(cell, value, append);
  else vars.assignElement(cell, vars.evaluator.subscript(subscript), value, append);
}

export function declareVariable(shell: Shell, operand: Operand, request: Request): void {
  const { vars } = shell;
  let { on } = request;
  if ((on & Attr.AnyArray) !== 0) on &= ~Attr.NameRef;
  let cell = bindingFor(shell, operand.name, request);
  if ((on & Attr.NameRef) !== 0) {
    declareNameRef(shell, cell, operand, on);
    return setAttributes(shell, cell, on, request.off);
  }
  if (
    operand.subscript !== null &&
    cell.value instanceof Reference &&
    request.scope !== 'visible'
  ) {
    shell.warn(`${cell.name}: removing nameref attribute`);
    vars.unset(cell);
  }
  // `declare +n r=v` assigns through the nameref before it stops being one.
  const nameRef = (request.off & Attr.NameRef) !== 0 ? cell : null;
  if (nameRef?.value instanceof Reference && (cell.flags & Attr.ReadOnly) !== 0)
    fail(`${cell.name}: readonly variable`);
  if (cell.value instanceof Reference && (nameRef === null || operand.value !== null)) {
    const place = vars.follow(cell.value, true);
    if (place === null) return;
    if (place.subscript !== null && request.scope === 'visible')
      fail(notAnIdentifier(cell.value.text));
    const isOwn = request.scope === 'local' && vars.frame === null;
    cell = isOwn ? makeLocal(shell, place.cell, request.inherit) : place.cell;
    operand = { ...operand, subscript: operand.subscript ?? place.subscript };
  }
  // `export -a x` alone does not make an array.
  if (request.scope === 'visible' && operand.value === null) on &= ~Attr.AnyArray;
  if (request.scope === 'visible' && on === 0 && operand.value === null && !cell.exists) return;
  if (
    shell.options.allexport &&
    request.scope === 'global' &&
    !cell.exists &&
    (on & Attr.AnyArray) === 0
  )
    on |= Attr.Export;
  if ((on & Attr.AnyArray) === Attr.AnyArray) {
    declareVariable(shell, { ...operand, value: null }, { ...request, on: Attr.Assoc });
  }
  if (operand.subscript !== null && ((cell.flags | on) & Attr.Assoc) === 0) on |= Attr.Array;
  checkChange(cell, { ...request, on }, operand.value !== null);
  if (typeof operand.value === 'object' && operand.value !== null)
    checkAppend(shell, cell, operand.append);
  if (
    shell.options.strict_array &&
    (on & Attr.Export) !== 0 &&
    (cell.flags & Attr.AnyArray) !== 0
  ) {
    throw new ShellError(`${cell.name}: an array cannot be exported`, { reach: Reach.Shell });
  }
  const lasts = request.scope !== 'local' && (on & (Attr.Export | Attr.ReadOnly)) !== 0;
  if (lasts && (cell.flags & Attr.Temporary) !== 0) on |= Attr.Keep;
  const isUnbound =
    (cell.flags & Attr.NameRef) !== 0 && cell.value === undefined && (on & Attr.AnyArray) === 0;
  if (isUnbound && typeof operand.value === 'string' && Reference.parse(operand.value) === null) {
    if (cell.depth === 0) vars.unset(cell);
    fail(notAnIdentifier(operand.value));
  }
  if (request.scope === 'local' && ((on & Attr.AnyArray) !== 0 || Array.isArray(operand.value)))
    dropLocalScalar(shell, cell, on);
  setAttributes(shell, cell, on & ~Attr.ReadOnly, request.off);
  assignValue(shell, cell, operand, request);
  cell.flags |= on & Attr.ReadOnly;
  if ((on & Attr.ReadOnly) !== 0) vars.changed(cell);
  if (nameRef !== null) setAttributes(shell, nameRef, 0, Attr.NameRef);
}
