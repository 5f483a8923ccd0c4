import type { ArrayItem, ArrayLiteral, Assignment, Word } from '../../../lang/syntax/words.ts';
import { Mode } from '../../expand/piece.ts';
import { Attr, type Cell, Computed } from '../../state/cell.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { ShellError } from '../../value/errors.ts';
import { add, type Int } from '../../value/int.ts';
import { ShellArray, textOf } from '../../value/shell-array.ts';
import { compileSubscript, literalSubscript } from '../arith/subscripts.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import defer * as trace from '../trace.ts';
import { compileParts } from '../words/pieces.ts';
import { compileFieldWord, compileValue, compileWord, joinFieldWords } from '../words/words.ts';

/** An expanded item of an array literal: a value alone, or `[key]=value`. */
export type Item = string | { key: string; append: boolean; value: string };

/** Expands an array literal. For an associative array its words are not split. */
export type ArrayItems = (assoc: boolean) => Item[];

function compileItem(c: Compiler, item: ArrayItem): (items: Item[], assoc: boolean) => void {
  const { key, append, value: word } = item;
  if (key !== null) {
    const [keyText, value] = [
      compileParts(c, key.parts, Mode.Literal).text,
      compileValue(c, word).text,
    ];
    return (items) => items.push({ key: keyText(), append, value: value() });
  }
  const fields = joinFieldWords([compileFieldWord(c, word, false)]);
  return (items, assoc) => {
    if (assoc) items.push(compileWord(c, word).text());
    else for (const field of fields()) items.push(field);
  };
}

export function compileArrayLiteral(c: Compiler, literal: ArrayLiteral): ArrayItems {
  const steps = literal.items.map((item) => compileItem(c, item));
  return (assoc) => {
    const items: Item[] = [];
    for (const step of steps) step(items, assoc);
    return items;
  };
}

function fillArray(shell: Shell, cell: Cell, items: Item[]): void {
  const { vars } = shell;
  const array = vars.arrayIn(cell);
  let index: Int = array.end;
  for (const item of items) {
    if (typeof item === 'string') {
      array.set(index, vars.convert(cell, item, undefined));
    } else {
      const given = /^[@*]?$/.test(item.key) ? null : literalSubscript(shell, item.key).index();
      const wanted = given !== null && given < 0 ? add(given, array.end) : given;
      if (wanted === null || wanted < 0) {
        shell.warn(`${cell.name}[${item.key}]: bad array subscript`);
        continue;
      }
      index = wanted;
      array.set(index, vars.convert(cell, item.value, item.append ? array.at(index) : undefined));
    }
    index = add(index, 1);
  }
}

function fillAssoc(shell: Shell, cell: Cell, items: Item[], old: AssocArray): void {
  const { vars } = shell;
  const assoc = vars.assocIn(cell);
  const spell = (item: Item | undefined): string =>
    typeof item === 'object'
      ? `[${item.key}]${item.append ? '+' : ''}=${item.value}`
      : (item ?? '');
  // If the first item has no key, all of them are keys and values in turn.
  const alternating = typeof items[0] === 'string';
  if (alternating && shell.options.strict_array)
    throw new ShellError(`${cell.name}: strict_array: each item needs a [key]=`);
  for (let i = 0; i < items.length; i++) {
    const item = alternating
      ? { key: spell(items[i]), append: false, value: spell(items[++i]) }
      : items[i];
    if (typeof item === 'string') {
      shell.warn(`${cell.name}: ${item}: must use subscript when assigning associative array`);
    } else if (item.key === '') {
      shell.warn(`${cell.name}: an associative array cannot have an empty key`);
    } else {
      assoc.set(
        item.key,
        vars.convert(cell, item.value, item.append ? old.at(item.key) : undefined),
      );
    }
  }
}

export function checkAppend({ options }: Shell, cell: Cell, append: boolean): void {
  if (append && options.strict_array && typeof cell.value === 'string') {
    throw new ShellError(`${cell.name}: cannot append an array to a string`);
  }
}

/** `cell` is past any namerefs, and may be changed. */
export function assignArray(shell: Shell, cell: Cell, items: Item[], append: boolean): void {
  const { vars } = shell;
  if (cell.value instanceof Computed) {
    for (const item of items) if (typeof item !== 'string') cell.value.set?.(item.value, item.key);
    return;
  }
  checkAppend(shell, cell, append);
  if ((cell.flags & Attr.Assoc) !== 0) {
    const old = vars.assocIn(cell);
    if (!append) vars.store(cell, new AssocArray(old.buckets));
    return fillAssoc(shell, cell, items, old);
  }
  if (!append) vars.store(cell, new ShellArray());
  cell.flags &= ~Attr.NameRef;
  fillArray(shell, cell, items);
}

export function operatorOf({ append }: Assignment): string {
  return append ? '+=' : '=';
}

function compileArrayAssignment(c: Compiler, node: Assignment, literal: ArrayLiteral): () => void {
  const { shell } = c;
  const { vars } = shell;
  const items = compileArrayLiteral(c, literal);
  const slicesItself = literal.items.some((item) =>
    c.source.slice(item).includes(`{${node.name}[@]:`),
  );
  return () => {
    if (node.subscript !== null)
      throw new ShellError(`${node.name}: cannot assign list to array member`);
    if (shell.modes.needsSlowPath) {
      const words = literal.items.map((item) => c.source.slice(item));
      trace.traceLine(shell, `${node.name}${operatorOf(node)}(${words.join(' ')})`);
    }
    const cell = vars.writable(vars.target(node.name));
    // Bash makes a string an array before it expands the items, which a slice of it can tell.
    if (slicesItself && typeof cell.value === 'string') assignArray(shell, cell, [], true);
    assignArray(shell, cell, items((cell.flags & Attr.Assoc) !== 0), node.append);
  };
}

function isBadSubscript({ parts }: Word): boolean {
  return parts.length === 0;
}

export function compileAssignment(c: Compiler, node: Assignment): () => void {
  if (node.value.kind === 'array') return compileArrayAssignment(c, node, node.value);
  const { shell } = c;
  const { vars } = shell;
  const { name, append } = node;
  const cell = c.scope.fixed(name);
  const { scalar } = compileValue(c, node.value);
  const subscript = node.subscript && compileSubscript(c, node.subscript);
  return () => {
    const value = scalar();
    if (shell.modes.needsSlowPath) {
      const index = node.subscript === null ? '' : `[${c.source.slice(node.subscript)}]`;
      trace.traceAssignment(shell, name + index + operatorOf(node), textOf(value));
    }
    if (subscript === null) return vars.assign(cell ?? vars.target(name), value, append);
    if (node.subscript && isBadSubscript(node.subscript))
      throw new ShellError(`${name}[]: bad array subscript`);
    vars.assignElement(cell ?? vars.target(name), subscript, value, append);
  };
}
