import { isAscii } from '../../../lang/text/primitives.ts';
import { lowerCase } from '../../../lang/text/utf8.ts';
import { parseCount } from '../counts.ts';
import { flag, option } from '../flags.ts';
import { utility } from '../utility.ts';
import { openOutput } from './output-file.ts';

export const uniq = utility({
  summary: 'Print one of each run of equal lines.',
  operands: '[INPUT [OUTPUT]]',
  flags: {
    count: flag('-c --count', 'start each line with the length of its run'),
    repeated: flag('-d --repeated', 'print only lines that are repeated'),
    allRepeated: flag('-D --all-repeated', 'print every line that is repeated'),
    unique: flag('-u --unique', 'print only lines that are not repeated'),
    ignoreCase: flag('-i --ignore-case', 'ignore case'),
    fields: option('-f --skip-fields', 'N', 'ignore the first N fields'),
    chars: option('-s --skip-chars', 'N', 'then ignore N bytes'),
    width: option('-w --check-chars', 'N', 'compare at most N bytes'),
    zero: flag('-z --zero-terminated', 'lines end with NUL'),
  },
  arity: [0, 2],
  standsInWith: ['count', 'repeated', 'unique'],
  run(io, { flags, operands }) {
    if (operands.some((operand) => operand.startsWith('+'))) io.host.doubt();
    const fields = parseCount(flags.fields ?? '0', 'number of fields to skip');
    const chars = parseCount(flags.chars ?? '0', 'number of bytes to skip');
    const width =
      flags.width === null ? Infinity : parseCount(flags.width, 'number of bytes to compare');
    const ending = flags.zero ? '\0' : '\n';
    const keyOf = (line: string): string => {
      if (!isAscii(line)) io.dependOn('LC_COLLATE');
      let at = 0;
      for (let field = 0; field < fields && at < line.length; field++) {
        while (at < line.length && ' \t\n'.includes(line[at])) at++;
        while (at < line.length && !' \t\n'.includes(line[at])) at++;
      }
      const key = line.slice(at + chars, Math.min(line.length, at + chars + width));
      return flags.ignoreCase ? lowerCase(key, false) : key;
    };
    io.eachInput(operands.slice(0, 1), (input) => {
      const output = openOutput(io, operands.at(1) ?? '-');
      for (let line = input.line(ending); line !== null;) {
        const first = line;
        const key = keyOf(first);
        let count = 1;
        for (
          line = input.line(ending);
          line !== null && keyOf(line) === key;
          line = input.line(ending)
        ) {
          if (flags.allRepeated) output.print((count === 1 ? first + ending : '') + line + ending);
          count++;
        }
        if (flags.allRepeated || (count === 1 ? flags.repeated : flags.unique)) continue;
        output.print((flags.count ? `${String(count).padStart(7)} ` : '') + first + ending);
      }
      output.flush();
    });
  },
});
