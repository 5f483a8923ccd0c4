/** Commands as bash prints them, to the space: scripts compare and evaluate this text. */

import type { Source } from '../text/source.ts';
import type { Case, Command, Cond, If, List, Pipeline, Redirect, Simple } from './commands.ts';
import { delimiterOf, hasQuotes, printWord } from './print-words.ts';
import type { Node } from './walk.ts';

type Style = 'declare' | 'posix' | 'export' | 'line' | 'substitution';

/** As `declare -f` prints a function, or as it is passed in the environment. No final newline. */
export function printFunction(
  name: string,
  body: Command,
  source: Source,
  style: 'declare' | 'posix' | 'export',
): string {
  const printer = new Printer(source, style);
  printer.write(style === 'export' ? '() ' : `${name} () \n`);
  printer.functionBody(body, true);
  return printer.finish();
}

/** As `$BASH_COMMAND` and `jobs` show a command. */
export function printCommand(command: Command, source: Source): string {
  const printer = new Printer(source, 'line');
  printer.command(command);
  return printer.finish();
}

class Printer {
  private text = '';
  private last = '';
  private depth = 0;
  private inFunction = false;
  /** After a here-document, bash leaves out the next semicolon. */
  private omitsSemicolon = false;
  private hereDocs: Redirect[] = [];

  constructor(
    private readonly source: Source,
    private readonly style: Style,
  ) {}

  write(text: string): void {
    this.text += text;
    this.last = text.at(-1) ?? this.last;
  }

  finish(): string {
    this.flushHereDocs();
    return this.text;
  }

  private word(node: Node): string {
    return printWord(node, this.source, (list) => {
      const printer = new Printer(this.source, 'substitution');
      printer.command(list);
      return printer.finish();
    });
  }

  private words(nodes: Node[], separator = ' '): string {
    return nodes.map((node) => this.word(node)).join(separator);
  }

  private newline(text = ''): void {
    this.flushHereDocs();
    this.write(`\n${this.style === 'export' ? ' ' : '    '.repeat(this.depth)}${text}`);
  }

  private flushHereDocs(): boolean {
    const documents = this.hereDocs.splice(0);
    if (documents.length === 0) return false;
    this.write('\n');
    for (const { op, target, hereDoc } of documents) {
      let body = hereDoc === null ? '' : this.source.slice(hereDoc);
      if (op === '<<-') body = body.replace(/^\t+/gm, '');
      if (!hasQuotes(target.parts))
        body = body.replace(/\\\\|\\\n/g, (s) => (s[1] === '\n' ? '' : s));
      if (body !== '' && !body.endsWith('\n')) body += '\n';
      this.write(`${body}${delimiterOf(target.parts, this.source)}\n`);
    }
    this.omitsSemicolon = true;
    return true;
  }

  private semicolon(): void {
    this.flushHereDocs();
    if (this.last !== '&' && this.last !== '\n') this.write(';');
  }

  private indented(body: Command): void {
    this.depth++;
    this.newline();
    this.command(body);
    this.depth--;
  }

  private clause(body: Command, closer: string): void {
    this.indented(body);
    this.semicolon();
    this.newline(closer);
  }

  command(node: Command): void {
    switch (node.kind) {
      case 'simple':
        return this.simple(node);
      case 'list':
        return this.list(node);
      case 'background':
        this.command(node.command);
        return this.write(' &');
      case 'pipeline':
        return this.pipeline(node);
      case 'and-or':
        return node.commands.forEach((command, index) => {
          if (index > 0) this.write(` ${node.operators[index - 1]} `);
          if (index > 0 && this.flushHereDocs()) this.write(' ');
          this.command(command);
        });
      case 'redirected':
        this.command(node.command);
        return this.redirects(node.redirects);
      case 'group':
        return this.group(node.body);
      case 'subshell':
        this.write('( ');
        this.command(node.body);
        this.flushHereDocs();
        return this.write(' )');
      case 'if':
        return this.ifArms(node);
      case 'while':
        this.condition(node.until ? 'until' : 'while', node.condition, 'do');
        return this.clause(node.body, 'done');
      case 'for':
      case 'select':
        this.write(`${node.kind} ${node.name} in ${node.words ? this.words(node.words) : '"$@"'};`);
        this.newline('do');
        return this.clause(node.body, 'done');
      case 'for-arith': {
        const clauses = [node.init, node.test, node.step];
        this.write(
          `for ((${clauses.map((expr) => this.word(expr).trimStart() || '1').join('; ')}))`,
        );
        this.newline('do');
        return this.clause(node.body, 'done');
      }
      case 'case':
        return this.caseArms(node);
      case 'function':
        this.write(`${this.style === 'posix' ? '' : 'function '}${this.word(node.name)} () `);
        this.newline();
        return this.functionBody(node.body, false);
      case 'arith-command':
        return this.write(`((${this.word(node.expr)}))`);
      case 'cond-command':
        return this.write(`[[ ${this.cond(node.expr)} ]]`);
      case 'coproc':
        this.write(`coproc ${node.name === null ? 'COPROC' : this.word(node.name)} `);
        return this.command(node.body);
      default:
        return this.write(this.source.slice(node));
    }
  }

  functionBody(node: Command, isOutermost: boolean): void {
    const { inFunction } = this;
    const hasRedirects = node.kind === 'redirected' && node.command.kind === 'group';
    const inner = hasRedirects ? node.command : node;
    const body = inner.kind === 'group' ? inner.body : inner;
    this.inFunction = true;
    this.write('{ ');
    if (isOutermost && this.style === 'export') {
      this.write(' ');
      this.command(body);
      this.flushHereDocs();
      this.write('\n}');
    } else {
      this.indented(body);
      this.newline('}');
    }
    this.inFunction = inFunction;
    if (hasRedirects) this.redirects(node.redirects);
  }

  private simple(node: Simple): void {
    if (node.typedArgs !== null || node.block !== null) return this.write(this.source.slice(node));
    const words = this.words([...node.assignments, ...node.words]);
    this.write(words);
    this.redirects(node.redirects, words === '' ? '' : ' ');
  }

  private list({ commands }: List): void {
    commands.forEach((command, index) => {
      if (index > 0) this.separate(commands[index - 1], command);
      this.command(command);
    });
  }

  private separate(previous: Command, next: Command): void {
    const gap = this.source.text.slice(previous.end, next.start);
    const keepsLine = this.style === 'substitution' && /^[^;]*\n/.test(gap);
    this.flushHereDocs();
    const { omitsSemicolon } = this;
    this.omitsSemicolon = false;
    if (previous.kind === 'background') return this.write(' ');
    if (!omitsSemicolon && !keepsLine) this.write(';');
    if (this.inFunction || keepsLine || omitsSemicolon) this.newline();
    else this.write(' ');
  }

  private pipeline(node: Pipeline): void {
    if (node.time !== null) this.write(node.time === 'posix' ? 'time -p ' : 'time ');
    if (node.negated) this.write('! ');
    node.stages.forEach((stage, index) => {
      if (index > 0) {
        this.write(node.withStderr[index - 1] ? ' 2>&1 |' : ' |');
        this.write(this.flushHereDocs() ? '  ' : ' ');
      }
      this.command(stage);
    });
  }

  private group(body: List): void {
    this.write('{ ');
    if (this.inFunction) {
      this.indented(body);
      return this.newline('}');
    }
    this.command(body);
    this.semicolon();
    this.write(' }');
  }

  private condition(opener: string, condition: Command, closer: string): void {
    this.write(`${opener} `);
    this.command(condition);
    this.semicolon();
    this.write(` ${closer}`);
  }

  /** Bash turns each `elif` into an `if` inside an `else`. */
  private ifArms(node: If): void {
    const { condition, body } = node.arms[0];
    const isLast = node.arms.length === 1;
    this.condition('if', condition, 'then');
    if (isLast && node.otherwise === null) return this.clause(body, 'fi');
    this.clause(body, 'else');
    const rest = { ...node, arms: node.arms.slice(1) };
    this.clause(isLast && node.otherwise !== null ? node.otherwise : rest, 'fi');
  }

  private caseArms(node: Case): void {
    this.write(`case ${this.word(node.subject)} in `);
    this.depth++;
    for (const { patterns, body, terminator } of node.arms) {
      this.newline(`${this.words(patterns, ' | ')})`);
      if (body.commands.length === 0) this.write('\n');
      else this.indented(body);
      this.newline(terminator ?? ';;');
    }
    this.depth--;
    this.newline('esac');
  }

  private cond(node: Cond): string {
    switch (node.kind) {
      case 'cond-word':
        return `-n ${this.word(node.word)}`;
      case 'cond-unary':
        return `${node.op} ${this.word(node.operand)}`;
      case 'cond-binary':
        return `${this.word(node.left)} ${node.op} ${this.word(node.right)}`;
      case 'cond-not':
        return `! ${this.cond(node.operand)}`;
      case 'cond-group':
        return `( ${this.cond(node.inner)} )`;
      case 'cond-logic':
        return `${this.cond(node.left)} ${node.op} ${this.cond(node.right)}`;
    }
  }

  private redirects(redirects: readonly Redirect[], before = ' '): void {
    if (redirects.length === 0) return;
    this.write(before + redirects.map((redirect) => this.redirect(redirect)).join(' '));
  }

  private redirect(node: Redirect): string {
    const { op, fd } = node;
    const target = this.word(node.target);
    const usual = op[0] === '<' ? 0 : 1;
    const given = typeof fd === 'string' ? `{${fd}}` : String(fd ?? usual);
    const unusual = given === String(usual) ? '' : given;
    switch (op) {
      case '<&':
      case '>&':
        if (target === '-') return `${given}>&-`;
        return `${/^\d+-?$/.test(target) ? given : unusual}${op}${target}`;
      case '<<':
      case '<<-': {
        this.hereDocs.push(node);
        const { parts } = node.target;
        return unusual + op + (hasQuotes(parts) ? `'${delimiterOf(parts, this.source)}'` : target);
      }
      default:
        return `${op === '<>' ? given : unusual}${op} ${target}`;
    }
  }
}
