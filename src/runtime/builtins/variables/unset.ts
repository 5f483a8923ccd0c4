import { notAnIdentifier } from '../../../lang/text/message.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Attr, type Cell, Computed, Reference } from '../../state/cell.ts';
import { contained, fail } from '../../value/errors.ts';
import { add } from '../../value/int.ts';
import { ShellArray } from '../../value/shell-array.ts';
import { builtin, eachOperand, flag } from '../builtin.ts';

function unsetFunction(shell: Shell, name: string): void {
  const func = shell.commands.func(name);
  if (func === null) return;
  if ((func.flags & Attr.ReadOnly) !== 0) fail(`${name}: cannot unset: readonly function`);
  shell.separate();
  shell.commands.slot(name).func = null;
  shell.vars.environment = null;
}

function unsetElement(shell: Shell, cell: Cell, text: string): void {
  const { vars } = shell;
  if ((cell.flags & Attr.ReadOnly) !== 0) fail(`${cell.name}: cannot unset: readonly variable`);
  if (cell.value === undefined && (cell.flags & Attr.Array) !== 0 && /^-[1-9]\d*$/.test(text))
    fail(`[${text}]: bad array subscript`);
  if ((cell.value === undefined && (cell.flags & Attr.AnyArray) !== 0) || text === '') return;
  if (cell.value instanceof Computed) return;
  if ((cell.flags & Attr.Typed) !== 0 && typeof cell.value === 'object') {
    fail(`${cell.name}: not an array variable`);
  }
  const subscript = vars.evaluator.subscript(text);
  if ((cell.flags & Attr.Assoc) !== 0) {
    // A key such as `$x` or `it's` is more likely meant as it stands.
    const assoc = vars.assocIn(cell);
    return assoc.delete(
      assoc.has(text) && !/^(['"]).*\1$|^\$\w+$/s.test(text) ? text : subscript.key(),
    );
  }
  const isArray = (cell.flags & Attr.Array) !== 0;
  if (isArray && (text === '@' || text === '*')) return vars.store(cell, new ShellArray());
  const given = text === '@' || text === '*' ? 1 : subscript.index();
  if (!isArray) return given === 0 ? vars.unset(cell) : fail(`${cell.name}: not an array variable`);
  const array = vars.arrayIn(cell);
  const index = given < 0 ? add(given, array.end) : given;
  if (index < 0) fail(`[${text}]: bad array subscript`);
  array.delete(index);
}

function unsetVariable(
  shell: Shell,
  { name, subscript: written }: Reference,
  nameRef: boolean,
): void {
  const { vars } = shell;
  let subscript = written;
  let cell = vars.find(name);
  if (nameRef && (cell.flags & Attr.NameRef) === 0) return;
  if (!nameRef && cell.value instanceof Reference) {
    const place = vars.follow(cell.value, false);
    cell = place?.cell ?? cell;
    subscript ??= place?.subscript ?? null;
  }
  // Every command assigns PIPESTATUS anew.
  if (cell.value instanceof Computed && cell.name === 'PIPESTATUS') return;
  const isString = cell.exists && (cell.flags & Attr.AnyArray) === 0;
  if (written === null && subscript !== null && subscript !== '0' && isString) return;
  if (cell.value instanceof Computed && /^BASH_(SOURCE|LINENO|ARG[CV])$/.test(cell.name))
    fail(`${cell.name}: cannot unset`);
  if (subscript === null) vars.unset(cell);
  else if (cell.exists) unsetElement(shell, cell, subscript);
  // Rolling a journal back may give the cell its value again.
  if (vars.journal === null) vars.module.forgetIfLoose(cell);
}

export const unset = builtin({
  flags: {
    functions: flag('-f', 'the names are functions'),
    variables: flag('-v', 'the names are variables'),
    nameRef: flag('-n', 'unset a nameref itself, not what it refers to'),
  },
  operands: 'NAME...',
  special: true,
  takesElementNames: true,
  undoable: true,
  pure: true,
  old: true,
  run({ shell, flags, operands }) {
    if (flags.functions && flags.variables) {
      shell.complain('cannot unset a function and a variable at once');
      return 1;
    }
    return eachOperand(shell, operands, (text) => {
      const reference = flags.functions ? null : shell.vars.parseReference(text);
      if (reference === null && flags.variables) fail(notAnIdentifier(text));
      const isVariable =
        reference !== null && (flags.variables || shell.vars.find(reference.name).exists);
      if (isVariable) contained(() => unsetVariable(shell, reference, flags.nameRef));
      else unsetFunction(shell, text);
    });
  },
});
