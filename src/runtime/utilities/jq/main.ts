/** One run of `jq`: its loop over the inputs, its messages and its exit status. */

import { formatDiagnostic } from '../../../lang/text/diagnostic.ts';
import type { Site } from '../../../lang/text/source.ts';
import { sys } from '../../os/sys.ts';
import { type Io, usage } from '../io.ts';
import { CommandLine, help } from './command-line.ts';
import { Halt } from './library/effects.ts';
import { compileProgram } from './program.ts';
import defer * as tests from './run-tests.ts';
import { Inputs } from './streams/inputs.ts';
import { Printer } from './streams/printer.ts';
import { ParseError } from './streams/readers.ts';
import { CompileError } from './syntax/tree.ts';
import { isTruthy, JqError, type Json, toJson } from './values/value.ts';

enum Status {
  Success = 0,
  LastWasFalse = 1,
  FileFailed = 2,
  BadFilter = 3,
  NoResult = 4,
  Failed = 5,
}

/** The line of the filter, with the place underlined. */
function quote(site: Site | null): string {
  return site === null ? '' : formatDiagnostic({ site, message: '' }).replace(/^.*\n/, '');
}

/** The engine throws a RangeError when it runs out of stack, or of room in a string or array. */
function explainLimit({ message }: RangeError): string {
  return message.includes('call stack')
    ? 'recursion or nesting is too deep'
    : 'a value is too large';
}

class Run {
  private readonly printer: Printer;
  private readonly inputs: Inputs;

  constructor(
    private readonly io: Io,
    private readonly line: CommandLine,
  ) {
    this.printer = new Printer(io, line);
    this.inputs = new Inputs(io, line, () => this.printer.flush());
  }

  toEnd(): number {
    try {
      return this.filterAll();
    } catch (error) {
      if (error instanceof Halt) return error.status;
      if (error instanceof ParseError)
        return this.fail(`parse error: ${error.message}\n`, Status.Failed);
      if (error instanceof RangeError)
        return this.fail(`error: ${explainLimit(error)}\n`, Status.Failed);
      if (!(error instanceof CompileError)) throw error;
      return this.fail(formatDiagnostic(error), Status.BadFilter);
    } finally {
      this.printer.flush();
    }
  }

  private tell(text: string): void {
    this.printer.flush();
    this.io.host.writeError(text);
  }

  private fail(message: string, status: Status): Status {
    this.tell(`jq: ${message}`);
    return status;
  }

  private report(error: unknown, site: Site | null): Status {
    if (!(error instanceof JqError || error instanceof RangeError)) throw error;
    const value = error instanceof JqError ? error.value : explainLimit(error);
    const { inputs } = this;
    const place = inputs.name === null ? '<unknown>' : `${inputs.name}:${inputs.line()}`;
    const message = typeof value === 'string' ? `: ${value}` : ` (not a string): ${toJson(value)}`;
    return this.fail(`error (at ${place})${message}\n${quote(site)}`, Status.Failed);
  }

  /** An error ends the work on one input. The status is that of the last input. */
  private filterAll(): Status {
    const { io, line, inputs, printer } = this;
    const { run, progress, arrayPath } = compileProgram(io, line, {
      inputs,
      tell: (text) => this.tell(text),
    });
    const emit = (result: Json): undefined => void printer.print(result);
    const filter = (input: Json): Status => {
      try {
        run(input, emit);
        return Status.Success;
      } catch (error) {
        return this.report(error, progress.site);
      }
    };
    let status = Status.Success;
    if (line.given.has('nullInput')) status = filter(null);
    else
      for (let input = inputs.next(arrayPath); input !== undefined; input = inputs.next(arrayPath))
        status = filter(input);

    if (io.failed) return Status.FileFailed;
    if (status !== Status.Success || !line.given.has('exitStatus')) return status;
    if (printer.last === undefined) return Status.NoResult;
    return isTruthy(printer.last) ? Status.Success : Status.LastWasFalse;
  }
}

export function runJq(io: Io, args: readonly string[]): number {
  const line = new CommandLine(args);
  const { given } = line;
  if (given.has('help')) io.print(help());
  // Scripts read the version of the language from this.
  else if (given.has('version')) io.print('jq-1.8.2\n');
  else if (given.has('configuration')) io.print('oils-for-unix\n');
  else if (given.has('runTests')) return tests.runTests(io, line);
  else {
    if (line.filter === null && sys.isatty(0) && sys.isatty(1)) usage('give a filter, such as .');
    return new Run(io, line).toEnd();
  }
  return Status.Success;
}
