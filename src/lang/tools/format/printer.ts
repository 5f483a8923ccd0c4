import type { Script } from '../../parse/script.ts';
import type { Redirect } from '../../syntax/commands.ts';
import { delimiterOf } from '../../syntax/print-words.ts';
import type { Source, Span } from '../../text/source.ts';
import { Layout } from './layout.ts';
import { usesAliases } from './meaning.ts';
import { Page } from './page.ts';

/** What is left out follows shfmt, or for YSH is two spaces with `case` patterns indented. */
export interface Style {
  /** One level of indentation. */
  indent?: string;
  indentCases?: boolean;
}

/** Writes to the page, and at each line break brings in the comments and here-documents due. */
export class Printer {
  readonly source: Source;
  readonly layout: Layout;
  readonly page: Page;
  readonly isYsh: boolean;
  readonly indentCases: boolean;
  readonly usesAliases: boolean;
  hereDocs: Redirect[] = [];
  private readonly indent: string;
  private nextComment = 0;
  /** Comments that were passed where no line could end. */
  private readonly delayed: Span[] = [];

  constructor(script: Script, style: Style) {
    this.source = script.source;
    this.layout = new Layout(script);
    this.isYsh = script.dialect === 'ysh';
    this.usesAliases = usesAliases(script.source);
    this.indent = style.indent ?? (this.isYsh ? '  ' : '\t');
    this.indentCases = style.indentCases ?? this.isYsh;
    this.page = new Page(this.indent);
  }

  write(text: string): void {
    this.page.write(text);
  }

  /** Writes a span as it stands, with any comments in it. */
  copy(span: Span): void {
    this.delay(span.start);
    const { comments } = this.layout;
    while (comments[this.nextComment]?.start < span.end) this.nextComment++;
    this.write(this.source.slice(span));
  }

  private delay(before: number): void {
    const { comments } = this.layout;
    while (comments[this.nextComment]?.start < before) {
      this.delayed.push(comments[this.nextComment++]);
    }
  }

  owesComment(before: number): boolean {
    return this.delayed.length > 0 || this.layout.comments[this.nextComment]?.start < before;
  }

  /** Starts a line for what stands at `offset`. Comments before it go at `commentLevel`. */
  newline(
    level: number,
    offset: number,
    commentLevel: (comment: Span) => number = () => level,
  ): void {
    const { layout, page } = this;
    for (const redirect of this.hereDocs.splice(0)) page.append(this.hereDocText(redirect));
    this.delay(offset);
    for (const comment of this.delayed.splice(0)) {
      const text = this.source.slice(comment).replace(/[ \t]+$/, '');
      if (!layout.startsLine(comment.start) && page.annotate(text)) continue;
      page.startLine(commentLevel(comment), layout.followsBlankLine(comment.start));
      page.write(text);
    }
    page.startLine(level, offset < layout.text.length && layout.followsBlankLine(offset));
  }

  /** Breaks the line in the middle of a command. */
  continueLine(level: number): void {
    this.write(' \\');
    this.page.startLine(level, false);
  }

  private hereDocText({ op, target, hereDoc }: Redirect): string {
    const delimiter = delimiterOf(target.parts, this.source);
    if (hereDoc === null) return `${delimiter}\n`;
    const body = this.source.slice(hereDoc).replace(/[^\n]$/, '$&\n');
    if (op === '<<') return `${body}${delimiter}\n`;
    // Tabs do count after a line continuation, and may inside a substitution.
    const isDelicate = hereDoc.body.parts.some(
      (part) => !('text' in part) && this.layout.breaksLine(part.start, part.end),
    );
    const margin = this.indent === '\t' ? '\t'.repeat(this.page.level) : '';
    const keeps = this.indent !== '\t' || isDelicate || body.includes('\\\n');
    return `${keeps ? body : reindent(body, `${margin}\t`)}${margin}${delimiter}\n`;
  }
}

/** Moves lines to `margin`, keeping how much further each is indented than the first. */
function reindent(body: string, margin: string): string {
  const first = /^\n*(\t*)/.exec(body)?.[1].length ?? 0;
  const lines = body.split('\n').map((line) => {
    const text = line.replace(/^\t+/, '');
    return text && margin + '\t'.repeat(Math.max(0, line.length - text.length - first)) + text;
  });
  return lines.join('\n');
}
