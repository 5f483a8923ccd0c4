/** The arguments of table commands: names of columns, and expressions over them. */

import type { Column } from '../../../lang/data/tsv8.ts';
import { type Call, usage } from '../../builtins/builtin.ts';
import { ShellError } from '../../value/errors.ts';
import { wrongType } from '../../value/expr-error.ts';
import { Dict, type Value } from '../../value/value.ts';
import { ExprValue } from '../core/code.ts';
import { tableError } from './errors.ts';
import type { TableReader } from './reader.ts';

/** A column such as `unit price` is the variable `unit_price`. */
export function variableOf({ name }: Column): string {
  return name.replace(/\W/g, '_');
}

/** The positions of the columns that the expressions use. A name that needs no change comes first. */
export function columnsUsed({ columns }: TableReader, exprs: ExprValue[]): number[] {
  const names = new Set(
    columns.map(variableOf).filter((name) => exprs.some((expr) => expr.mentions(name))),
  );
  return [...names].map((variable) => {
    const matches = columns.filter((item) => variableOf(item) === variable);
    const exact = matches.find(({ name }) => name === variable);
    if (exact !== undefined || matches.length === 1) return columns.indexOf(exact ?? matches[0]);
    const both = `'${matches[0].name}' or '${matches[1].name}'`;
    throw tableError(
      `${variable} could be the column ${both}`,
      "rename one first, as in  rename (new='old')",
    );
  });
}

export function toExpr(value: Value, name: string): ExprValue {
  if (value instanceof ExprValue) return value;
  throw wrongType(name, 'an Expr, such as ^[price * 2]', value);
}

export function namedArguments({ operands, extras }: Call<unknown>): Dict {
  const named = extras.typed?.named;
  const hasOthers = operands.length > 0 || extras.typed?.positional.length !== 0;
  return named?.size && !hasOthers ? named : usage('expected only named arguments');
}

/** The positions of the columns in `pick a b`, or in `pick [a, b]`. */
export function columnsNamed({ operands, extras }: Call<unknown>, table: TableReader): number[] {
  if (extras.typed?.named?.size) usage('takes no named arguments');
  const typed = (extras.typed?.positional ?? []).map((value) => {
    if (typeof value === 'string') return value;
    const { text } = toExpr(value, 'a column');
    return table.columns.find((item) => variableOf(item) === text)?.name ?? text;
  });
  return [...new Set([...operands, ...typed].map((name) => table.indexOf(name)))];
}

function rowHint(table: TableReader, used: number[]): string {
  const place = `this is on line ${table.lines.count} of the table`;
  const empty = used.find((index) => table.value(index) === null);
  if (empty === undefined) return place;
  const name = variableOf(table.columns[empty]);
  return `${place}, where ${name} is empty; test '${name} is not null' first`;
}

/** Evaluates for the current row, decoding only the columns that the expression mentions. */
export function rowFunction(table: TableReader, expr: ExprValue, extra = new Dict()): () => Value {
  const used = columnsUsed(table, [expr]);
  const added = extra.keys().filter((name) => expr.mentions(name));
  const wantsRow = expr.mentions('_row');
  const names = [...used.map((i) => variableOf(table.columns[i])), ...added, '_row'];
  const { cells, evaluate } = expr.bind(names);
  return () => {
    for (let i = 0; i < used.length; i++) cells[i].value = table.value(used[i]);
    for (let i = 0; i < added.length; i++) cells[used.length + i].value = extra.get(added[i]);
    if (wantsRow) cells[names.length - 1].value = table.row();
    try {
      return evaluate();
    } catch (error) {
      if (error instanceof ShellError) error.hint ??= rowHint(table, used);
      throw error;
    }
  };
}
