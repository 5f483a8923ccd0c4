/** The commands of table.ysh that take a table and give another, row for row. */

import { column, type ColumnType, typeOfValue, widen } from '../../../lang/data/tsv8.ts';
import { builtin, flag, usage } from '../../builtins/builtin.ts';
import { sortOrder } from '../../value/comparison.ts';
import { truthy } from '../../value/convert.ts';
import { wrongType } from '../../value/expr-error.ts';
import { Dict, type Value } from '../../value/value.ts';
import { ExprValue } from '../core/code.ts';
import { typedArguments } from '../core/typed-args.ts';
import { instanceParam } from '../functions/native.ts';
import { columnsNamed, namedArguments, rowFunction, toExpr } from './arguments.ts';
import { copyWithHeader, withTable } from './filter.ts';
import { tableError } from './errors.ts';
import type { TableReader } from './reader.ts';
import { GROUP } from './summary.ts';
import { cellOf, type TableWriter } from './writer.ts';

/** `mutate` streams, so it judges the type of a new column by this many rows. */
const SAMPLE_ROWS = 1000;

export const where = builtin({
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

export const pick = builtin({
  flags: { drop: flag('--drop', 'keep all the other columns instead') },
  typed: true,
  operands: 'COLUMN...',
  run: (call) =>
    withTable(call, (table, writer) => {
      const named = columnsNamed(call, table);
      if (named.length === 0) usage('expected the name of a column');
      const kept = call.flags.drop ? table.columnsOtherThan(named) : named;
      for (const index of table.columnsOtherThan(kept)) {
        const { name, attributes } = table.columns[index];
        if (attributes.has(GROUP))
          call.shell.warn(`without '${name}', the rows are no longer grouped by it`);
      }
      writer.header(kept.map((index) => table.columns[index]));
      while (table.next()) writer.write(table.cells(kept) + '\n');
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

export const mutate = builtin({
  typed: true,
  operands: '(NAME=^[EXPR], ...)',
  run: (call) =>
    withTable(call, (table, writer) => mutateRows(table, writer, namedArguments(call))),
});

export const rename = builtin({
  typed: true,
  operands: "(NEW='OLD', ...)",
  run: (call) =>
    withTable(call, (table, writer) => {
      const changes = [...namedArguments(call)].map(([name, old]) => {
        if (typeof old !== 'string') throw wrongType(`the old name of ${name}`, 'a Str', old);
        return { name, index: table.indexOf(old) };
      });
      for (const { name, index } of changes) table.columns[index].name = name;
      copyWithHeader(table, writer);
    }),
});

export const sortBy = builtin({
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
      if (call.extras.typed?.named?.size) usage('takes no named arguments');
      const keyOf = keys.length === 1 ? keys[0] : (): Value => keys.map((key) => key());
      const rows: { key: Value; line: string }[] = [];
      while (table.next()) rows.push({ key: keyOf(), line: table.line });
      const sign = call.flags.reverse ? -1 : 1;
      rows.sort((a, b) => sign * sortOrder(a.key, b.key));
      writer.header(table.columns);
      for (const { line } of rows) writer.write(line + '\n');
    }),
});
