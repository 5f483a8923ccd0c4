/** `table from-columns` */

import { splitAligned } from '../../../lang/data/aligned-text.ts';
import { builtin } from '../../builtins/builtin.ts';
import { readToEnd, withInput } from '../core/files.ts';
import { transcoded } from '../../value/json-documents.ts';
import { CsvRows } from './csv-rows.ts';
import { withCsvErrors } from './from-csv.ts';
import { tableError } from './errors.ts';
import { TableWriter } from './writer.ts';

const plainCells = { decimalComma: false, thousands: false, missing: null, text: false };

export const fromColumns = builtin({
  operands: '[FILE]',
  run({ shell, operands }) {
    const text = withInput(shell, operands, (read) => readToEnd(transcoded(read)));
    const lines = text
      .split(/\r\n?|\n/)
      .map((line, index) => ({ line, number: index + 1 }))
      .filter(({ line }) => /[^ \t]/.test(line));
    if (lines.length === 0) throw tableError('expected a header, but the input is empty');
    const [names, ...records] = splitAligned(lines.map(({ line }) => line));
    return withCsvErrors(() => {
      const place = { line: lines[0].number };
      const converter = new CsvRows(place, names, plainCells);
      const rows = records.map((cells, index) => {
        place.line = lines[index + 1].number;
        return converter.row(cells);
      });
      const writer = new TableWriter(shell);
      // The warnings name flags of from-csv, which this command does not have.
      writer.header(converter.columns(() => undefined));
      for (const row of rows) writer.write(row);
      return writer.close();
    });
  },
});
