import { Access, FileType } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { parseSize } from '../counts.ts';
import { hasType } from '../files/status.ts';
import { flag, option } from '../flags.ts';
import type { Input } from '../input.ts';
import { fatal, type Io, reason, usage } from '../io.ts';
import { utility } from '../utility.ts';
import { takeStart } from './ends.ts';

function openAt(io: Io, path: string, skip: string): Input {
  const input = io.open(path);
  if (typeof input === 'number') fatal(`${path}: ${reason(input)}`);
  takeStart(
    input,
    { count: parseSize(skip, '--ignore-initial value'), delimiter: null },
    () => undefined,
  );
  return input;
}

/** The largest offset that -l might print. */
function furthest(inputs: Input[], limit: number): number {
  const stats = inputs.map(({ source }) => sys.fstat(source.fd));
  const sizes = stats.map((stat) =>
    typeof stat !== 'number' && hasType(stat, FileType.Regular) ? stat.size : 2 ** 63,
  );
  return Math.min(limit, ...sizes);
}

const octal = (text: string, at: number): string => text.charCodeAt(at).toString(8).padStart(3);

export const cmp = utility({
  summary: 'Compare two files byte by byte.',
  operands: 'FILE1 [FILE2 [SKIP1 [SKIP2]]]',
  flags: {
    silent: flag('-s --quiet --silent', 'print nothing'),
    list: flag('-l --verbose', 'list every byte that differs'),
    limit: option('-n --bytes', 'N', 'compare at most N bytes'),
    skip: option('-i --ignore-initial', 'N[:M]', 'skip the first N bytes, or M of FILE2'),
  },
  arity: [1, 4],
  errorStatus: 2,
  standsInWith: ['silent'],
  run(io, { flags, operands }) {
    if (flags.silent && flags.list) usage('options -l and -s are incompatible');
    const paths = [operands[0], operands.at(1) ?? '-'];
    if (operands.length > 2 || paths.includes('-')) io.host.doubt();
    if (paths[0] === '-' && paths[1] === '-') return;
    if (flags.silent && paths.some((path) => path !== '-' && sys.access(path, Access.Read) < 0)) {
      io.failed = true;
      return;
    }
    const skips = flags.skip?.split(':') ?? [operands.at(2) ?? '0', operands.at(3) ?? '0'];
    const inputs = paths.map((path, index) => openAt(io, path, skips.at(index) ?? skips[0]));
    const limit = flags.limit === null ? Infinity : parseSize(flags.limit, '--bytes value');
    const width = flags.list ? String(furthest(inputs, limit)).length : 0;
    let lines = 0;
    let endsLine = false;
    for (let offset = 0; offset < limit;) {
      const first = inputs[0].chunk(limit - offset);
      const b = inputs[1].chunk(first.length || 1);
      const a = first.slice(0, b.length);
      inputs[0].putBack(first.slice(a.length));
      inputs.forEach(
        ({ failure }, index) => failure < 0 && fatal(`${paths[index]}: ${reason(failure)}`),
      );
      if (a === '') {
        if (first === b) break;
        const line = flags.list ? '' : endsLine ? `, line ${lines}` : `, in line ${lines + 1}`;
        const where = offset === 0 ? 'which is empty' : `after byte ${offset}${line}`;
        if (!flags.silent) io.warn(`EOF on ${paths[first === '' ? 0 : 1]} ${where}`);
        io.status = 1;
        return;
      }
      if (a !== b) io.status = 1;
      if (a !== b && flags.silent) return;
      for (let at = a === b ? a.length : 0; at < a.length; at++) {
        if (a[at] === b[at]) continue;
        if (flags.list) {
          io.print(`${String(offset + at + 1).padStart(width)} ${octal(a, at)} ${octal(b, at)}\n`);
          continue;
        }
        io.host.doubt();
        const unit = /^(C|POSIX)$/.test(io.locale('LC_MESSAGES')) ? 'char' : 'byte';
        const line = lines + a.slice(0, at).split('\n').length;
        io.print(`${paths[0]} ${paths[1]} differ: ${unit} ${offset + at + 1}, line ${line}\n`);
        return;
      }
      if (!flags.silent) lines += a.split('\n').length - 1;
      endsLine = a.endsWith('\n');
      offset += a.length;
    }
  },
});
