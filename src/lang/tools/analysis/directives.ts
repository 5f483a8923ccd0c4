/** ShellCheck's `# shellcheck key=value` comments. */

import type { Script } from '../../parse/script.ts';
import type { Span } from '../../text/source.ts';

export interface Directive extends Span {
  key: string;
  value: string;
}

/** The `key=value` pairs of a line, up to any further comment. A value may be in quotes. */
export function settingsIn(line: string): { key: string; value: string }[] {
  const pairs = line.replace(/(^|\s)#.*/, '').matchAll(/([\w-]+)=("[^"]*"|'[^']*'|\S*)/g);
  return [...pairs].map(([, key, value]) => ({
    key,
    value: value.replace(/^(["'])(.*)\1$/, '$2'),
  }));
}

/** In order of position. The span is that of the comment. */
export function directivesOf({ source, comments }: Script): Directive[] {
  return comments.flatMap((comment) => {
    const line = /^#\s*shellcheck\s+(.*)/.exec(source.slice(comment))?.[1] ?? '';
    return settingsIn(line).map((setting) => ({
      ...setting,
      start: comment.start,
      end: comment.end,
    }));
  });
}
