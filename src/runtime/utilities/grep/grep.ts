import { compileGlob } from '../../../lang/pattern/glob.ts';
import { FileType } from '../../os/constants.ts';
import { type Failure, type Stat, sys } from '../../os/sys.ts';
import { parseCount } from '../counts.ts';
import { hasType, isDirectory, isSameFile, statusOf } from '../files/status.ts';
import type { Arguments } from '../flags.ts';
import { fatal, type Io, reason, usage } from '../io.ts';
import { baseName, joinPath } from '../paths.ts';
import { compileRegex, type Regex, type RegexStyle } from '../regex.ts';
import { utility } from '../utility.ts';
import { grepFlags } from './flags.ts';
import { type Plan, Scanner } from './scanner.ts';

type GrepArguments = Arguments<typeof grepFlags>;

function patternsInFile(io: Io, path: string): string[] {
  const input = io.open(path);
  if (typeof input === 'number') fatal(`${path}: ${reason(input)}`);
  const text = input.rest();
  input.close();
  if (input.failure < 0) fatal(`${path}: ${reason(input.failure)}`);
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

/** Takes the pattern from the operands unless a flag gives it. */
function takeRegexes(io: Io, { flags, operands }: GrepArguments): Regex[] {
  const isGiven = flags.patterns.length + flags.patternFiles.length > 0;
  const texts = isGiven ? flags.patterns : [operands.shift() ?? usage('missing pattern')];
  const patterns = texts.length > 0 ? texts.join('\n').split('\n') : [];
  for (const path of flags.patternFiles)
    for (const pattern of patternsInFile(io, path)) patterns.push(pattern);
  if (Number(flags.basic) + Number(flags.extended) + Number(flags.fixed) > 1)
    fatal('conflicting matchers specified');
  if (patterns.length === 0 || patterns.length > 50 || patterns.includes('')) io.host.doubt();
  const style: RegexStyle = {
    syntax: flags.fixed ? 'fixed' : flags.extended ? 'extended' : 'basic',
    ignoreCase: flags.ignoreCase,
    multiline: false,
    whole: flags.wholeLines ? 'text' : flags.words ? 'words' : null,
  };
  const goAlone =
    patterns.length === 0 || (!flags.fixed && patterns.some((pattern) => /\\[1-9]/.test(pattern)));
  const groups = goAlone ? patterns.map((pattern) => [pattern]) : [patterns];
  const regexes = groups.map((group) => compileRegex(io, group, style));
  if (regexes.some((regex) => regex.hasStrayBackslash)) io.host.doubt();
  return regexes;
}

function makePlan(io: Io, args: GrepArguments): Plan {
  const { flags } = args;
  const context = (text: string | null): number =>
    text === null ? -1 : parseCount(text, 'context length');
  const binary = flags.text
    ? 'text'
    : flags.skipBinary
      ? 'without-match'
      : (flags.binaryFiles ?? 'binary');
  if (binary !== 'text' && binary !== 'binary' && binary !== 'without-match')
    fatal('unknown binary-files type');
  const color = flags.color ?? 'never';
  if (!['', 'auto', 'always', 'never'].includes(color))
    usage(`invalid argument '${color}' for '--color'`);
  if (color !== 'never') io.host.doubt();
  const isUnlimited = flags.maxCount === null || /^-\d+$/.test(flags.maxCount);
  const limit = isUnlimited ? Infinity : parseCount(flags.maxCount ?? '', 'max count');
  if (limit === 0) io.host.doubt();
  const listing = args.last('listMatching', 'listOthers');
  return {
    flags,
    regexes: takeRegexes(io, args),
    report: flags.quiet ? 'nothing' : (listing ?? (flags.count ? 'count' : 'lines')),
    limit,
    before: context(flags.before ?? flags.context),
    after: context(flags.after ?? flags.context),
    binary,
    isColored:
      color === 'always' ||
      (color !== 'never' && sys.isatty(1) && io.host.variable('TERM') !== 'dumb'),
  };
}

/** Goes through the operands, and the directories among them. */
class Tour {
  private readonly recurses: boolean;
  private readonly ancestors: Stat[] = [];

  constructor(
    private readonly io: Io,
    private readonly args: GrepArguments,
    private readonly scanner: Scanner,
  ) {
    this.recurses = args.flags.recursive || args.flags.dereference;
  }

  all(): void {
    const { operands } = this.args;
    if (operands.length === 0 && this.recurses) this.directory('', statusOf('.', true));
    else for (const path of operands.length === 0 ? ['-'] : operands) this.visit(path, true);
  }

  private visit(path: string, isOperand: boolean): void {
    const { flags, operands } = this.args;
    if (flags.quiet && this.scanner.hasSelected) return;
    const isStream = isOperand && path === '-';
    if (this.recurses && !isStream) {
      const stat = statusOf(path, isOperand || flags.dereference);
      if (typeof stat === 'number') return this.complain(path, stat);
      if (isDirectory(stat)) {
        if (!flags.excludeDirectory.some((glob) => this.matches(glob, path)))
          this.directory(path, stat);
        return;
      }
      if (!isOperand && !hasType(stat, FileType.Regular)) return;
    }
    if (!isStream && this.isExcluded(path)) return;
    const input = isStream || path !== '-' ? this.io.open(path) : this.io.open('./-');
    if (typeof input === 'number') return this.complain(path, input);
    const name = isStream ? (flags.label ?? '(standard input)') : path;
    const naming = this.args.last('withName', 'noName');
    if (this.scanner.printsLines && this.io.isOutputFile(input))
      this.io.error(`${name}: input file is also the output`);
    else
      this.scanner.scan(
        input,
        name,
        naming ? naming === 'withName' : operands.length > 1 || !isOperand,
      );
    input.close();
    if (input.failure < 0) this.complain(name, input.failure);
  }

  private directory(path: string, stat: Stat | Failure): void {
    if (typeof stat === 'number') return this.complain(path, stat);
    if (this.ancestors.some((ancestor) => isSameFile(ancestor, stat))) {
      return this.io.warn(`${path}: warning: recursive directory loop`);
    }
    const entries = sys.readdir(path || '.');
    if (typeof entries === 'number') return this.complain(path, entries);
    this.ancestors.push(stat);
    for (const name of entries.names) this.visit(path === '' ? name : joinPath(path, name), false);
    this.ancestors.pop();
  }

  /** The last --include or --exclude that matches decides; if none does, the first decides the other way. */
  private isExcluded(path: string): boolean {
    const rules = this.args.given.filter(({ key }) => key === 'include' || key === 'exclude');
    const rule = rules.findLast(({ value }) => this.matches(value, path));
    return rule ? rule.key === 'exclude' : rules.at(0)?.key === 'include';
  }

  private matches(pattern: string, path: string): boolean {
    const glob = compileGlob(pattern.replace(/(?<=.)\/+$/, ''), {
      extglob: false,
      ignoreCase: false,
      utf8: this.io.isUtf8(),
    });
    return glob.matches(baseName(path)) || glob.matches(path);
  }

  private complain(path: string, failure: Failure): void {
    if (this.args.flags.noMessages) this.io.failed = true;
    else this.io.error(path, failure);
  }
}

export const grep = utility({
  summary: 'Print the lines that match a pattern.',
  operands: 'PATTERN [FILE...]',
  flags: grepFlags,
  errorStatus: 2,
  standsInWith: [
    ...([
      'extended',
      'fixed',
      'basic',
      'patterns',
      'ignoreCase',
      'words',
      'wholeLines',
      'invert',
    ] as const),
    ...(['count', 'listMatching', 'onlyMatching', 'quiet', 'noMessages', 'lineNumber'] as const),
    ...(['withName', 'noName', 'label', 'maxCount', 'text', 'color'] as const),
  ],
  run(io, args) {
    const scanner = new Scanner(io, makePlan(io, args));
    new Tour(io, args, scanner).all();
    if (!io.failed || (args.flags.quiet && scanner.hasSelected))
      io.status = scanner.hasSelected ? 0 : 1;
  },
});
