/** Guesses at why a name is not defined. */

import type { Site } from '../../../lang/text/source.ts';
import { sys } from '../../os/sys.ts';

const LIBRARY = 'stdlib/ysh/';

export function libraryHint(kind: 'func' | 'proc', name: string): string | undefined {
  const definesIt = (path: string): boolean => {
    const text = `\n${sys.embedded(path)}`;
    return text.includes(`\n${kind} ${name}(`) || text.includes(`\n${kind} ${name} `);
  };
  const path = sys.embeddedPaths().find((path) => path.startsWith(LIBRARY) && definesIt(path));
  return path && `the library has it: source $LIB_YSH/${path.slice(LIBRARY.length)}`;
}

export function loopHint(name: string, { source, span }: Site): string | undefined {
  const heads = source.slice({ start: 0, end: span.start }).match(/(?<=\bfor )[\w, ]+?(?= in )/g);
  return heads?.some((head) => head.split(/[, ]+/).includes(name))
    ? "a loop's variable ends with the loop; to keep its value, set a variable declared before it"
    : undefined;
}
