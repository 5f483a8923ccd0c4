import { listOptions } from '../../../lang/options.ts';
import { notAnIdentifier, quoting } from '../../../lang/text/message.ts';
import type { Builtin, Extras } from '../../interpreter/callees.ts';
import type { ArrayItems } from '../../interpreter/commands/assignments.ts';
import type { Shell } from '../../interpreter/shell.ts';
import defer * as trace from '../../interpreter/trace.ts';
import { Attr, attributesByLetter, type Cell } from '../../state/cell.ts';
import type { ShellFunction } from '../../state/commands.ts';
import { hasShellSyntax } from '../../state/declarations.ts';
import { fail } from '../../value/errors.ts';
import { builtin, eachOperand, flag, unknownFlag } from '../builtin.ts';
import { declareVariable, parseOperand, type Request } from './declare-variable.ts';
import defer * as inlining from './inlining.ts';
import defer * as listings from './listings.ts';
import { changeOption } from './option-changes.ts';

interface Arguments extends Request {
  /** The flags that are not attributes. */
  modes: string;
  operands: string[];
}

function readArguments(
  shell: Shell,
  args: string[],
  allowed: string,
  scope: Request['scope'],
): Arguments {
  let on = 0;
  let off = 0;
  let modes = '';
  let next = 0;
  const isFlag = (arg: string): boolean =>
    arg.length > 1 && (arg[0] === '-' || (arg[0] === '+' && scope !== 'visible'));
  while (next < args.length && isFlag(args[next])) {
    const arg = args[next++];
    if (arg === '--') break;
    for (const letter of arg.slice(1)) {
      if (!allowed.includes(letter) && !shell.options.ignore_flags_not_impl)
        unknownFlag(arg[0] + letter);
      const bit = attributesByLetter.get(letter);
      if (bit === undefined) modes += letter;
      else if (arg[0] === '-') on |= bit;
      else off |= bit;
    }
  }

  // Two cases cancel out.
  if ((on & Attr.Lower) !== 0 && (on & Attr.Upper) !== 0) off |= Attr.AnyCase;
  const chosen = modes.includes('g') ? 'global' : scope;
  return {
    on: on & ~(off & ~Attr.AnyArray),
    off,
    scope: chosen,
    inherit: modes.includes('I'),
    modes,
    operands: args.slice(next),
  };
}

function scopeOf({ vars }: Shell, command: string): Request['scope'] {
  if (command === 'export' || command === 'readonly') return 'visible';
  return vars.functionDepth > 0 || vars.frame !== null ? 'local' : 'global';
}

/** Gives the argument, if it is a flag, with only those letters that bear on assigning an array. */
function flagsForArray(arg: string): string[] {
  if (arg === '-a' || arg === '-A') return [arg];
  if (!arg.startsWith('-') && !arg.startsWith('+')) return [];
  const flag = arg.replace(/(?!^)[^aAcgiIlux]/g, '');
  return flag.length > 1 && !/^\+.*[aA]/.test(flag) ? [flag] : [];
}

/**
 * Assigns an operand such as `a=(1 2)`, of which `head` is `a=`, with the flags that came `before`.
 * Gives the name, which is all that the command itself gets.
 */
export function declareArray(
  shell: Shell,
  command: string,
  before: string[],
  head: string,
  expand: ArrayItems,
): string {
  const { vars } = shell;
  const operand = parseOperand(head) ?? fail(notAnIdentifier(head));
  const given: string[] = [];
  for (const arg of before) given.push(...flagsForArray(arg));
  const request = readArguments(shell, given, 'aAcgiIlux', scopeOf(shell, command));
  if ((request.on & Attr.Assoc) !== 0) request.on &= ~Attr.Array;
  if (command === 'export' && shell.options.strict_array) request.on |= Attr.Export;

  const old = vars.resolve(vars.find(operand.name));
  const isHidden = request.scope === 'local' && old.depth < vars.functionDepth;
  const items = expand(((request.on | (isHidden ? 0 : old.flags)) & Attr.Assoc) !== 0);
  if (shell.modes.needsSlowPath) trace.traceArray(shell, head, items);
  // The command itself will refuse to hide a readonly global.
  if (isHidden && old.depth === 0 && (old.flags & Attr.ReadOnly) !== 0) return operand.name;
  // The same goes for changing the kind of a global array from within a function.
  const otherKind = (request.on & Attr.AnyArray) === 0 ? 0 : Attr.AnyArray & ~request.on;
  if (
    request.scope === 'global' &&
    vars.functionDepth > 0 &&
    (vars.bindingAt(old, 0).flags & otherKind) !== 0
  )
    return operand.name;
  if (isHidden && shell.options.localvar_inherit && (old.flags & otherKind) !== 0)
    return operand.name;
  declareVariable(shell, { ...operand, value: items }, request);
  return operand.name;
}

function declareVariables(shell: Shell, request: Arguments): number {
  return eachOperand(shell, request.operands, (text) => {
    const operand = parseOperand(text, shell.options.assoc_expand_once);
    if (
      operand === null ||
      operand.subscript === '' ||
      (operand.subscript !== null && request.scope === 'visible')
    ) {
      fail(notAnIdentifier(text));
    }
    if (
      shell.modes.needsSlowPath &&
      request.scope === 'visible' &&
      typeof operand.value === 'string'
    ) {
      trace.traceAssignment(shell, `${operand.name}${operand.append ? '+=' : '='}`, operand.value);
    }
    declareVariable(shell, operand, request);
  });
}

function printVariables(shell: Shell, { on, operands, modes }: Arguments, name: string): number {
  const { vars } = shell;
  const isVisible = (cell: Cell): boolean => name !== 'local' || cell.depth === vars.functionDepth;
  if (operands.length > 0) {
    return eachOperand(shell, operands, (operand) => {
      const cell = vars.find(operand);
      if (!cell.exists || !isVisible(cell)) fail(`${operand}: not found`);
      if (!hasShellSyntax(shell, cell)) fail(`${operand}: holds a YSH value; print it with pp`);
      shell.print(`${listings.declarationOf(shell, cell)}\n`);
    });
  }
  const arrays = on & Attr.AnyArray;
  const others = on & ~Attr.AnyArray;
  const wanted = (cell: Cell): boolean =>
    isVisible(cell) &&
    (cell.flags & arrays) === arrays &&
    (others === 0 || (cell.flags & others) !== 0);
  const isPosix = shell.options.posix && (name === 'export' || name === 'readonly');
  const asSet = on === 0 && !modes.includes('p') && name === 'declare';
  shell.print(
    asSet
      ? listings.listAssignments(shell)
      : listings.listDeclarations(shell, wanted, isPosix ? name : null),
  );
  return 0;
}

function declareFunctions(shell: Shell, { on, off, modes, operands, scope }: Arguments): number {
  const namesOnly = modes.includes('F');
  const withAttributes = (func: ShellFunction): string => {
    if (namesOnly) return listings.functionDeclaration(func);
    return (
      listings.functionText(shell, func) +
      (func.flags === 0 ? '' : listings.functionDeclaration(func))
    );
  };
  if (operands.length === 0) {
    const functions = shell.commands
      .functions()
      .filter((func) => on === 0 || (func.flags & on) !== 0);
    shell.print(functions.map(withAttributes).join(''));
    return 0;
  }
  return eachOperand(shell, operands, (name) => {
    const func = shell.commands.func(name);
    if (func === null) {
      if (name.includes('=') && scope !== 'visible')
        fail(quoting`cannot use '-f' to make functions`);
      return scope === 'visible'
        ? fail(`${name}: not a function`)
        : modes.includes('p') && fail(`${name}: not found`);
    }
    if ((on | off) !== 0 && (scope === 'visible' || !modes.includes('p'))) {
      if ((on & Attr.Export) !== 0 && /[=/]/.test(name)) fail(`${name}: cannot export`);
      if ((off & func.flags & Attr.ReadOnly) !== 0) fail(`${name}: readonly function`);
      if ((on & ~(Attr.Export | Attr.ReadOnly | Attr.Trace)) !== 0)
        fail(`${name}: not an attribute of functions`);
      shell.separate();
      func.flags = (func.flags | on) & ~off;
      shell.vars.environment = null;
    } else if (modes.includes('p')) {
      shell.print(withAttributes(func));
    } else if (namesOnly) {
      shell.print(shell.options.extdebug ? listings.functionOrigin(func) : `${name}\n`);
    } else {
      shell.print(listings.functionText(shell, func));
    }
    return true;
  });
}

function run(shell: Shell, name: string, request: Arguments, extras: Extras): number {
  const { modes, operands, scope } = request;
  if (modes.includes('f') || modes.includes('F')) return declareFunctions(shell, request);
  if (operands.length === 0 || (modes.includes('p') && scope !== 'visible'))
    return printVariables(shell, request, name);
  const status = declareVariables(shell, request);
  const isAssignmentError = status !== 0 && operands.every((text) => parseOperand(text) !== null);
  return isAssignmentError && scope === 'visible' && shell.options.posix && !extras.plainly
    ? shell.exit(status)
    : status;
}

const arrayFlags = {
  indexed: flag('-a', 'make an indexed array'),
  assoc: flag('-A', 'make an associative array'),
  functions: flag('-f', 'act on functions'),
  print: flag('-p', 'print declarations'),
};

const declareFlags = {
  ...arrayFlags,
  names: flag('-F', 'print only the names of functions'),
  global: flag('-g', 'act on the global variable'),
  integer: flag('-i', 'evaluate assignments as arithmetic'),
  inherit: flag('-I', 'start a local as a copy of the variable that it hides'),
  lower: flag('-l', 'convert to lower case'),
  nameRef: flag('-n', 'refer to another variable'),
  readOnly: flag('-r', 'make read-only'),
  trace: flag('-t', 'a function inherits the DEBUG and RETURN traps'),
  upper: flag('-u', 'convert to upper case'),
  exported: flag('-x', 'export to commands'),
};

/** `local -`: the options of `set` come back when the function returns. */
function keepOptionsLocal(shell: Shell): void {
  const saved = { ...shell.options };
  shell.vars.onReturn(() => {
    for (const { name, family } of listOptions())
      if (family === 'set' && name === 'ignoreeof') changeOption(shell, name, saved[name]);
      else if (family === 'set') shell.setOption(name, saved[name]);
  });
}

const common = {
  operands: '[NAME[=VALUE]...]',
  raw: true,
  undoable: true,
  declaresArray: declareArray,
};

function declaring(name: 'declare' | 'local'): Builtin {
  return builtin({
    ...common,
    flags: declareFlags,
    pure: true,
    old: true,
    inline: name === 'local' ? (a, words) => inlining.declareLocals(a, words) : null,
    run({ shell, args, extras }) {
      const scope = scopeOf(shell, name);
      if (name === 'local' && scope !== 'local') fail('can only be used in a function');
      const request = readArguments(shell, args, 'aAcfFgiIlnprtux', scope);
      if (name === 'local' && request.operands.includes('-')) {
        keepOptionsLocal(shell);
        request.operands = request.operands.filter((operand) => operand !== '-');
        if (request.operands.length === 0) return 0;
      }
      return run(shell, name, request, extras);
    },
  });
}

export const declare = declaring('declare');
export const local = declaring('local');

export const exportVariables = builtin({
  ...common,
  flags: { ...arrayFlags, remove: flag('-n', 'stop exporting') },
  special: true,
  old: true,
  run({ shell, args, extras }) {
    if (shell.options.no_exported)
      fail('YSH keeps the environment in ENV: setglobal ENV.NAME = value');
    const request = readArguments(shell, args, 'aAfnp', 'visible');
    if ((request.on & Attr.NameRef) === 0 || request.operands.length === 0)
      request.on |= Attr.Export;
    else request.off |= Attr.Export;
    request.on &= ~Attr.NameRef;
    return run(shell, 'export', request, extras);
  },
});

export const readonly = builtin({
  ...common,
  flags: arrayFlags,
  special: true,
  pure: true,
  old: true,
  run({ shell, args, extras }) {
    const request = readArguments(shell, args, 'aAfnp', 'visible');
    request.on = (request.on & ~Attr.NameRef) | Attr.ReadOnly;
    return run(shell, 'readonly', request, extras);
  },
});
