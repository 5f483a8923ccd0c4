import { Access, FileType } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { parseCount } from '../counts.ts';
import { Draft } from '../files/draft.ts';
import { hasType, statusOf } from '../files/status.ts';
import { flag, list, option, optional } from '../flags.ts';
import { Fatal, fatal, type Io, reason, usage } from '../io.ts';
import { baseName, directoryName, joinPath } from '../paths.ts';
import { FileOutput } from '../text/output-file.ts';
import { utility } from '../utility.ts';
import { Editor } from './editor.ts';
import { parseScript } from './parser.ts';
import { LineReader, LineWriter } from './streams.ts';

const IO_ERROR = 4;

function readScript(io: Io, path: string): string {
  const input = io.open(path);
  if (typeof input === 'number') fatal(`couldn't open file ${path}: ${reason(input)}`);
  const text = input.rest();
  input.close();
  return text.endsWith('\n') && !text.endsWith('\\\n') ? text.slice(0, -1) : text;
}

/** In a suffix, `*` stands for the file's name. */
function keepBackup(path: string, suffix: string): void {
  const name = suffix.includes('*')
    ? suffix.replaceAll('*', () => baseName(path))
    : baseName(path) + suffix;
  const backup = name.startsWith('/') ? name : joinPath(directoryName(path), name);
  if (name === baseName(path)) return;
  sys.unlink(backup);
  // With a link, the file never goes missing; not every file system has them.
  const result = sys.link(path, backup, false) < 0 ? sys.rename(path, backup) : 0;
  if (result < 0) fatal(`cannot rename ${path}: ${reason(result)}`);
}

/** The file stays as it was until its new text is complete. */
function editInPlace(io: Io, editor: Editor, path: string, suffix: string, ending: string): void {
  const status = statusOf(path, true);
  const readable = typeof status === 'number' ? status : sys.access(path, Access.Read);
  if (typeof status === 'number' || readable < 0) {
    io.error(`can't read ${path}`, readable);
    io.status = 2;
    return;
  }
  if (!hasType(status, FileType.Regular))
    fatal(`couldn't edit ${path}: not a regular file`, IO_ERROR);
  const draft = Draft.beside(path);
  if (typeof draft === 'number')
    fatal(`couldn't open a temporary file for ${path}: ${reason(draft)}`, IO_ERROR);
  try {
    const output = new FileOutput(draft.fd, path);
    editor.edit(
      new LineReader(io, [path === '-' ? './-' : path], ending),
      new LineWriter(output, ending),
    );
    output.flush();
    draft.imitate(status);
    if (suffix !== '') keepBackup(path, suffix);
    const result = draft.publish();
    if (result < 0) fatal(`cannot replace ${path}: ${reason(result)}`);
  } catch (error) {
    throw error instanceof Fatal ? new Fatal(error.message, IO_ERROR) : error;
  } finally {
    draft.discard();
  }
}

export const sed = utility({
  summary: 'Edit lines as they pass.',
  operands: 'SCRIPT [FILE...]',
  flags: {
    quiet: flag('-n --quiet --silent', 'print only what the script asks for'),
    scripts: list('-e --expression', 'SCRIPT', 'add to the script'),
    scriptFiles: list('-f --file', 'FILE', 'add the text of FILE to the script'),
    extended: flag('-E -r --regexp-extended', 'use extended regular expressions'),
    inPlace: optional(
      '-i --in-place',
      'SUFFIX',
      'replace each file, and keep the old one if SUFFIX is given',
    ),
    followLinks: flag('--follow-symlinks', 'with -i, replace the file that a symlink leads to'),
    separate: flag('-s --separate', 'count lines anew in each file'),
    zero: flag('-z --null-data', 'lines end with NUL'),
    lineWidth: option('-l --line-length', 'N', 'the width at which the l command wraps'),
    ignored: flag('-u --unbuffered --posix', 'ignored'),
  },
  notes: "The commands are POSIX's, and GNU's F, Q, R, T, W and z. There is no e.",
  writeErrorStatus: IO_ERROR,
  standsInWith: ['quiet', 'scripts', 'scriptFiles', 'extended'],
  run(io, { flags, operands, given }) {
    const pieces: string[] = [];
    for (const { key, value } of given) {
      if (key === 'scripts') pieces.push(value);
      else if (key === 'scriptFiles') pieces.push(readScript(io, value));
    }
    // Only the text of a, c and i may run on from one piece into the next.
    if (pieces.length > 1 && pieces.some((piece) => piece.endsWith('\\'))) io.host.doubt();
    const script =
      pieces.length > 0 ? pieces.join('\n') : (operands.shift() ?? usage('missing script'));
    if (script.startsWith('#n') || script.includes('\0')) io.host.doubt();
    const ending = flags.zero ? '\0' : '\n';
    const settings = {
      isQuiet: flags.quiet || script === '#n' || script.startsWith('#n\n'),
      ending,
      lineWidth: flags.lineWidth === null ? 70 : parseCount(flags.lineWidth, 'line length'),
    };
    const writer = new LineWriter(io, ending);
    const editor = new Editor(io, parseScript(io, script, flags.extended), settings, writer);
    if (flags.inPlace !== null && operands.length === 0) usage('no input files');
    const paths = operands.length === 0 ? ['-'] : operands;
    if (flags.inPlace === null && !flags.separate)
      return editor.edit(new LineReader(io, paths, ending), writer);
    for (const path of paths) {
      if (editor.hasQuit) break;
      editor.resetRanges();
      const real = flags.followLinks ? sys.realpath(path) : path;
      if (flags.inPlace === null) editor.edit(new LineReader(io, [path], ending), writer);
      else editInPlace(io, editor, typeof real === 'string' ? real : path, flags.inPlace, ending);
    }
  },
});
