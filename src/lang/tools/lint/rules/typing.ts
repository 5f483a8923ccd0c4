/** Slips of the hand that still parse. */

import { replace } from '../../../text/edits.ts';
import type { Rule } from '../rule.ts';

const brokenContinuation: Rule = {
  name: 'broken-continuation',
  severity: 'error',
  only: 'shell',
  reason:
    'A backslash continues a line only if it is the very last character, and not in a ' +
    'comment.',
  example: ['tar -c \\\n  # docs \\\n  src', 'tar -c \\\n  src'],
  shellcheck: [1101, 1143],
  check(subject, report) {
    const { text } = subject.script.source;
    for (const node of subject.all('escaped')) {
      const blanks = /^\\([ \t]+)\n/.exec(text.slice(node.start, node.start + 80))?.[1];
      if (blanks === undefined) continue;
      const span = { start: node.start + 1, end: node.start + 1 + blanks.length };
      report(span, 'a blank follows this backslash, so the command ends here', {
        hint: 'remove it',
        edits: [replace(span, '')],
      });
    }
    for (const comment of subject.script.comments) {
      const { start } = subject.script.source.lineSpan(comment.start);
      if (
        text[comment.end - 1] === '\\' &&
        text.endsWith(' \\\n', start) &&
        !subject.text(subject.script.source.lineSpan(start - 1)).includes('#')
      ) {
        report(comment, 'this comment ends the command, despite its backslash');
      }
    }
  },
};

const missingSeparator: Rule = {
  name: 'missing-separator',
  severity: 'warning',
  only: 'shell',
  reason:
    'A keyword or a closing brace counts only at the start of a command, and an `&` ends a ' +
    'command even in the middle of a word.',
  example: ['curl host/find?a=1&b=2', "curl 'host/find?a=1&b=2'"],
  shellcheck: [1010, 1083, 1109, 1132],
  check(subject, report) {
    for (const { name, args } of subject.calls()) {
      const last = args.at(-1);
      const text = last === undefined ? '' : subject.text(last);
      const isKeyword = /^(then|do|done|fi|esac|\})$/.test(text);
      const isMessage = text === 'done' && (/^(echo|printf)$/.test(name) || subject.defines(name));
      if (last && isKeyword && !args.some((word) => subject.text(word) === '{'))
        report(last, `this '${text}' is only an argument`, {
          hint: 'put ; before it, or quote it',
          isDoubtful: isMessage,
        });
    }
    const { text } = subject.script.source;
    for (const { command } of subject.all('background')) {
      const after = /^\s?&(amp|lt|gt|quot);|^&\w+=/.exec(text.slice(command.end, command.end + 40));
      if (after === null) continue;
      report(
        { start: command.end, end: command.end + after[0].length },
        after[1] ? 'this is an HTML entity' : 'this & ends the command',
        { hint: after[1] ? 'write the character itself' : 'quote the word' },
      );
    }
  },
};

const strayQuote: Rule = {
  name: 'stray-quote',
  severity: 'warning',
  only: 'shell',
  reason:
    'A quote ends the string that it stands in. Here that seems not to be meant, so the text ' +
    'after it has no quotes.',
  example: ["echo 'it's done, isn't it'", 'echo "it\'s done, isn\'t it"'],
  shellcheck: [1011, 1078, 1079, 2027, 2140, 2247, 2256],
  check(subject, report) {
    for (const { parts } of subject.all('word')) {
      for (const [at, part] of parts.entries()) {
        if (!part.kind.endsWith('-quoted')) continue;
        const [text, next, after] = [subject.text(part), parts.at(at + 1), parts.at(at + 2)];
        const quote = { start: part.end - 1, end: part.end };
        const isBeforeLetter = next?.kind === 'literal' && /^[a-zA-Z]/.test(next.text);
        const reopens = part.kind === 'double-quoted' && after?.kind === 'double-quoted';
        const isFlipped =
          /^\$"[({]/.test(text) ||
          (text.startsWith('$"') &&
            subject.symbols.named(text.slice(2, -1), 'variable').length > 0);
        if (isFlipped) report(part, 'the $ belongs inside the quotes');
        else if (
          isBeforeLetter &&
          /[a-zA-Z]'$/.test(text) &&
          /^(s|t|re|ll|ve|d|m)$/.test(next.text)
        )
          report(quote, 'this apostrophe ends the string');
        else if (isBeforeLetter && /^"[^]*\n.*[ =]"$/.test(text) && !reopens)
          report(quote, 'this closes a string from an earlier line');
        else if (isBeforeLetter && reopens && /[ ={]"$/.test(text))
          report(next, 'the quotes around this end the string and start another', {
            hint: 'write \\" for a quote',
          });
      }
    }
  },
};

export const typingRules = [brokenContinuation, missingSeparator, strayQuote];
