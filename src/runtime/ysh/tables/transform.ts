/** The commands of table.ysh that take a table and give another. */

import {
  type Column,
  column,
  type ColumnType,
  typeOfValue,
  widen,
} from '../../../lang/data/tsv8.ts';
import { builtin, type Builtin, type Call, flag, usage } from '../../builtins/builtin.ts';
import { ShellError } from '../../errors.ts';
import { sortOrder } from '../../value/comparison.ts';
import { truthy } from '../../value/convert.ts';
import { wrongType } from '../../value/expr-error.ts';
import { Dict, dictOf, type List, type Value } from '../../value/value.ts';
import { ExprValue } from '../code.ts';
import { instanceParam } from '../functions/native.ts';
import { typedArguments } from '../typed-args.ts';
import { writeRows } from './from-values.ts';
import { tableError, TableReader } from './reader.ts';
import { cellOf, TableWriter } from './writer.ts';

const GROUP = 'group';
/** `mutate` streams, so it judges the type of a new column by this many rows. */
const SAMPLE_ROWS = 1000;

/** A column such as `unit price` is the variable `unit_price`. */
function variableOf({ name }: Pick<Column, 'name'>): string {
  return name.replace(/\W/g, '_');
}

function withTable(
  call: Call<unknown>,
  body: (table: TableReader, out: TableWriter) => void,
): number {
  const writer = new TableWriter(call.shell);
  body(TableReader.fromInput(call.shell, writer), writer);
  return writer.close();
}

/** Evaluates for the current row, decoding only the columns that the expression mentions. */
function rowFunction(table: TableReader, expr: ExprValue, extra = new Dict()): () => Value {
  const used = table.columns.flatMap((item, i) => (expr.mentions(variableOf(item)) ? [i] : []));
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
      if (error instanceof ShellError)
        error.hint ??= `this is on line ${table.lines.count} of the table`;
      throw error;
    }
  };
}

function toExpr(value: Value, name: string): ExprValue {
  if (value instanceof ExprValue) return value;
  throw wrongType(name, 'an Expr, such as ^[price * 2]', value);
}

function namedArguments({ operands, extras }: Call<unknown>): Dict {
  const named = extras.typed?.named;
  const hasOthers = operands.length > 0 || extras.typed?.positional.length !== 0;
  return named?.size && !hasOthers ? named : usage('expected only named arguments');
}

const where = builtin({
  typed: true,
  operands: '[EXPR]',
  run(call) {
    const [test] = typedArguments(call, [instanceParam('an Expr', ExprValue)('test')]);
    return withTable(call, (table, writer) => {
      const holds = rowFunction(table, test);
      writer.header(table.columns);
      while (table.next()) if (truthy(holds())) writer.write(table.line + '\n');
    });
  },
});

const pick = builtin({
  flags: { drop: flag('--drop', 'keep all the other columns instead') },
  typed: true,
  operands: 'COLUMN...',
  run: (call) =>
    withTable(call, (table, writer) => {
      if (call.operands.length === 0) usage('expected the name of a column');
      const named = [...new Set(call.operands.map((name) => table.indexOf(name)))];
      const others = [...table.columns.keys()].filter((index) => !named.includes(index));
      const kept = call.flags.drop ? others : named;
      writer.header(kept.map((index) => table.columns[index]));
      while (table.next()) {
        for (const index of kept) writer.write('\t' + table.cell(index));
        writer.write('\n');
      }
    }),
});

/** Each new column can use those before it. */
function mutateRows(table: TableReader, writer: TableWriter, exprs: Dict): void {
  const columns = table.columns.map((item) => ({ ...item }));
  const earlier = new Dict();
  const steps = [...exprs].map(([name, expr]) => {
    const compute = rowFunction(table, toExpr(expr, name), earlier);
    const existing = columns.findIndex((item) => item.name === name);
    earlier.set(name, null);
    const index = existing < 0 ? columns.push(column(name, 'Any')) - 1 : existing;
    return { name, compute, index, type: null as ColumnType | null };
  });
  const nextRow = (isSample: boolean): string => {
    const cells = table.line.split('\t');
    for (const step of steps) {
      const value = step.compute();
      const type = widen(step.type, typeOfValue(value));
      if (isSample) step.type = type;
      else if (step.type === 'Str' && type !== 'Str') {
        const problem = `column '${step.name}' is text until line ${table.lines.count}`;
        throw tableError(problem, 'convert every value with str()');
      }
      earlier.set(step.name, value);
      cells[step.index + 1] = cellOf(value);
    }
    return `${cells.join('\t')}\n`;
  };
  const sample: string[] = [];
  while (sample.length < SAMPLE_ROWS && table.next()) sample.push(nextRow(true));
  for (const { index, type } of steps) columns[index].type = type ?? 'Any';
  writer.header(columns);
  writer.write(sample.join(''));
  while (table.next()) writer.write(nextRow(false));
}

const mutate = builtin({
  typed: true,
  operands: '(NAME=^[EXPR], ...)',
  run: (call) =>
    withTable(call, (table, writer) => mutateRows(table, writer, namedArguments(call))),
});

function copyWithHeader(table: TableReader, writer: TableWriter): void {
  writer.header(table.columns);
  table.lines.copyRest(writer);
}

const rename = builtin({
  typed: true,
  operands: "(NEW='OLD', ...)",
  run: (call) =>
    withTable(call, (table, writer) => {
      const changes = [...namedArguments(call)].map(([name, old]) => {
        if (typeof old !== 'string') throw wrongType(`the old name of ${name}`, 'a Str', old);
        return { name, index: table.indexOf(old) };
      });
      for (const { name, index } of changes) table.columns[index].name = name;
      const clash = changes.find(
        ({ name }) => table.columns.filter((c) => c.name === name).length > 1,
      );
      if (clash !== undefined) throw tableError(`there would be two columns named '${clash.name}'`);
      copyWithHeader(table, writer);
    }),
});

const sortBy = builtin({
  flags: { reverse: flag('-r --reverse', 'put the greatest first') },
  typed: true,
  operands: 'COLUMN... | [EXPR, ...]',
  run: (call) =>
    withTable(call, (table, writer) => {
      const byName = call.operands.map((name) => table.indexOf(name));
      const keys = [
        ...byName.map((index) => (): Value => table.value(index)),
        ...(call.extras.typed?.positional ?? []).map((key) =>
          rowFunction(table, toExpr(key, 'a key')),
        ),
      ];
      if (keys.length === 0) usage('expected a column or an expression');
      const keyOf = keys.length === 1 ? keys[0] : (): Value => keys.map((key) => key());
      const rows: { key: Value; line: string }[] = [];
      while (table.next()) rows.push({ key: keyOf(), line: table.line });
      const sign = call.flags.reverse ? -1 : 1;
      rows.sort((a, b) => sign * sortOrder(a.key, b.key));
      writer.header(table.columns);
      for (const { line } of rows) writer.write(line + '\n');
    }),
});

const groupBy = builtin({
  typed: true,
  operands: 'COLUMN...',
  run: (call) =>
    withTable(call, (table, writer) => {
      for (const { attributes } of table.columns) attributes.delete(GROUP);
      call.operands.forEach((name, rank) => {
        table.columns[table.indexOf(name)].attributes.set(GROUP, `${rank + 1}`);
      });
      copyWithHeader(table, writer);
    }),
});

interface Group {
  keys: Value[];
  count: number;
  lists: List[];
}

function collectGroups(table: TableReader, keys: number[], used: number[]): Iterable<Group> {
  const bySpelling = new Map<string, Group>();
  const groups = new Map<string, Group>();
  // `1.5` and `1.50` are one group, but decoding a key is too slow to do for every row.
  const find = (spelling: string): Group => {
    const values = keys.map((index) => table.value(index));
    const identity = values.map(cellOf).join('\t');
    const group = groups.get(identity) ?? { keys: values, count: 0, lists: used.map(() => []) };
    groups.set(identity, group);
    bySpelling.set(spelling, group);
    return group;
  };
  if (keys.length === 0) find('');
  while (table.next()) {
    let spelling = keys.length === 0 ? '' : table.cell(keys[0]);
    for (let i = 1; i < keys.length; i++) spelling += '\t' + table.cell(keys[i]);
    const group = bySpelling.get(spelling) ?? find(spelling);
    group.count++;
    for (let i = 0; i < used.length; i++) group.lists[i].push(table.value(used[i]));
  }
  return groups.values();
}

const summary = builtin({
  typed: true,
  operands: '(NAME=^[EXPR], ...)',
  run(call) {
    const exprs = [...namedArguments(call)].map(
      ([name, expr]) => [name, toExpr(expr, name)] as const,
    );
    const table = TableReader.fromInput(call.shell);
    const { columns } = table;
    const rankOf = (index: number): number => Number(columns[index].attributes.get(GROUP) ?? 0);
    const keys = [...columns.keys()].filter(rankOf).sort((a, b) => rankOf(a) - rankOf(b));
    const used = [...columns.keys()].filter((index) =>
      exprs.some(([, expr]) => expr.mentions(variableOf(columns[index]))),
    );
    const keyNames = keys.map((index) => columns[index].name);
    const rows = [...collectGroups(table, keys, used)].map((group) => {
      const vars = dictOf(used.map((index, i) => [variableOf(columns[index]), group.lists[i]]));
      vars.set('_count', group.count);
      const row = dictOf(keyNames.map((name, i) => [name, group.keys[i]]));
      for (const [name, expr] of exprs) row.set(name, expr.evaluate(vars));
      return row;
    });
    return writeRows(call.shell, rows, [...keyNames, ...exprs.map(([name]) => name)]);
  },
});

export const transformBuiltins: Record<string, Builtin> = {
  where,
  pick,
  mutate,
  rename,
  'sort-by': sortBy,
  'group-by': groupBy,
  summary,
};
