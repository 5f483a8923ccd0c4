/** `group-by` and `summary`. */

import { type Entries, withEntry } from '../../../lang/data/key-table.ts';
import { column, type ColumnType, typeOfValue, widen } from '../../../lang/data/tsv8.ts';
import { builtin } from '../../builtins/builtin.ts';
import { dictOf, Float, type List, type Value } from '../../value/value.ts';
import { columnsNamed, columnsUsed, namedArguments, toExpr, variableOf } from './arguments.ts';
import { copyWithHeader, withTable } from './filter.ts';
import { TableReader } from './reader.ts';
import { cellOf, TableWriter } from './writer.ts';

/** The attribute that gives a column's place among those to group by. */
export const GROUP = 'group';

export const groupBy = builtin({
  typed: true,
  operands: 'COLUMN...',
  run: (call) =>
    withTable(call, (table, writer) => {
      for (const { attributes } of table.columns) attributes.delete(GROUP);
      columnsNamed(call, table).forEach((index, rank) => {
        table.columns[index].attributes.set(GROUP, `${rank + 1}`);
      });
      copyWithHeader(table, writer);
    }),
});

/** The cells of one column in one group. Floats wait unboxed, in a fifth of the memory. */
class Cells {
  /** Takes over from `floats` at the first value of another type. */
  private values: List | null = null;
  /** NaN, which no cell can spell, stands for null. */
  private floats: number[] = [];

  push(value: Value): void {
    if (this.values !== null) this.values.push(value);
    else if (value instanceof Float) this.floats.push(value.value);
    else if (value === null) this.floats.push(NaN);
    else (this.values = this.take()).push(value);
  }

  take(): List {
    const list = this.values ?? this.floats.map((x) => (Number.isNaN(x) ? null : new Float(x)));
    this.values = null;
    this.floats = [];
    return list;
  }
}

interface Group {
  /** The cells of its key, as they were first written. */
  cells: string[];
  count: number;
  lists: Cells[];
}

function collectGroups(table: TableReader, keys: number[], used: number[]): Iterable<Group> {
  let bySpelling: Entries<Group> = new Map();
  let groups: Entries<Group> = new Map();
  // Text has several spellings, but decoding a key is too slow to do for every row.
  const find = (spelling: string): Group => {
    const identity = table.key(keys);
    const group = groups.get(identity) ?? {
      cells: keys.map((index) => table.portableCell(index)),
      count: 0,
      lists: used.map(() => new Cells()),
    };
    groups = withEntry(groups, identity, group);
    bySpelling = withEntry(bySpelling, spelling, group);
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

/** One column of the output. */
interface Result {
  type: ColumnType;
  cells: string[];
}

function resultOf(values: Value[]): Result {
  return { type: values.map(typeOfValue).reduce(widen, null) ?? 'Any', cells: values.map(cellOf) };
}

export const summary = builtin({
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
    const used = columnsUsed(
      table,
      exprs.map(([, expr]) => expr),
    );
    const groups = [...collectGroups(table, keys, used)];
    const results = groups.map((group) => {
      const vars = dictOf(
        used.map((index, i) => [variableOf(columns[index]), group.lists[i].take()]),
      );
      vars.set('_count', group.count);
      return exprs.map(([, expr]) => expr.evaluate(vars));
    });
    const output = new Map<string, Result>();
    keys.forEach((index, i) => {
      const { name, type } = columns[index];
      output.set(name, { type, cells: groups.map(({ cells }) => cells[i]) });
    });
    exprs.forEach(([name], i) => output.set(name, resultOf(results.map((row) => row[i]))));
    const writer = new TableWriter(call.shell);
    writer.header([...output].map(([name, { type }]) => column(name, type)));
    for (const row of groups.keys()) {
      for (const { cells } of output.values()) writer.write(`\t${cells[row]}`);
      writer.write('\n');
    }
    return writer.close();
  },
});
