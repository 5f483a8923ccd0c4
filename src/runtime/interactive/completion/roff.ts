/** Finds the flags and subcommands that a man page lists, in the `man` or `mdoc` macros. */

export interface Page {
  /** A flag that needs a value after `=` is listed with the sign. */
  flags: Map<string, string>;
  /** The other words that have a paragraph of their own. */
  words: Map<string, string>;
  /** Those of the words that are in a section about commands. */
  subcommands: Set<string>;
}

interface Item {
  tag: string;
  text: string;
  section: string;
}

const LONGEST_DESCRIPTION = 160;

const namedCharacters = new Map(
  Object.entries({
    aq: "'",
    cq: "'",
    oq: "'",
    dq: '"',
    lq: '"',
    rq: '"',
    em: '-',
    en: '-',
    hy: '-',
    mi: '-',
    ti: '~',
    ha: '^',
    rs: '\\',
    Aq: "'",
    'L"': '"',
    'R"': '"',
  }),
);

const escape =
  /\\(?:["#].*|[fF](?:\(..|\[[^\]]*\]|.)|[mM]\[[^\]]*\]|s[-+]?\d|[hvwX]'[^']*'|\*?\((..)|\*?\[([^\]]*)\]|\*.|(.))/g;

function withoutEscapes(text: string): string {
  return text.replace(escape, (_, short?: string, long?: string, char?: string) => {
    if (char === undefined) return namedCharacters.get(short ?? long ?? '') ?? '';
    if (' ~0'.includes(char)) return ' ';
    return char === 'e' ? '\\' : /[&,/:%|^)cdu]/.test(char) ? '' : char;
  });
}

function argumentsOf(text: string): string[] {
  const found = text.match(/"(?:[^"]|"")*"?|(?:\\.|\S)+/g) ?? [];
  return found.map((word) => word.replace(/^"|"$/g, ''));
}

const mdocMacro =
  /^(?:A[dqr]|Cm|D[lqv]|E[mv]|Fl|Ic|Li|N[mos]|O[cop]|P[aq]|Q[lq]|S[qxy]|Tn|Va|X[cor])$/;

function mdocText(words: string[]): string {
  const spelled = words.map((word) => (word === 'Fl' ? '-\0' : word === 'Ns' ? '\0' : word));
  const text = spelled.filter((word) => !mdocMacro.test(word)).join(' ');
  return text.replace(/(?<!-) \0 ?|\0 ?| (?=[.,;:)])/g, '');
}

/** Gives the text that a line prints, or null if the line only arranges other text. */
function textOf(macro: string, rest: string): string | null {
  if (macro === '') return withoutEscapes(rest);
  if (/^(?:[BI]|S[BM])$/.test(macro)) return withoutEscapes(argumentsOf(rest).join(' '));
  if (/^[BIR]{2}$/.test(macro)) return withoutEscapes(argumentsOf(rest).join(''));
  return mdocMacro.test(macro) ? withoutEscapes(mdocText([macro, ...argumentsOf(rest)])) : null;
}

/** Cuts a page into paragraphs that have a tag. */
function itemsOf(source: string): Item[] {
  const items: Item[] = [];
  let section = '';
  let open: Item | null = null;
  let wantsTag = false;
  /** This is the text since the last break. It is a tag if an indented block follows. */
  let paragraph: string[] = [];
  const begin = (tag: string): Item => {
    const item = { tag: tag.trim(), text: '', section };
    items.push(item);
    return item;
  };
  // A backslash continues a line, and in mdoc so does all that lies between `Xo` and `Xc`.
  const joined = source
    .replaceAll('\\\n', '')
    .replace(/ Xo\n(?:.*\n){0,20}?\.Xc/g, (lines) => lines.replace(/\n\.?/g, ' '));
  for (const line of joined.split('\n')) {
    const [, macro = '', rest = line] = /^[.']\s*(\S+|$)\s*(.*)/.exec(line) ?? [];
    const text = line === '.' ? null : textOf(macro, rest);
    if (text?.trim()) {
      if (wantsTag) open = begin(text);
      else if (open === null) paragraph.push(text);
      else if (open.text.length < LONGEST_DESCRIPTION) open.text += ` ${text}`;
      wantsTag = false;
    } else if (/^(?:T[PQ]|HP)$/.test(macro)) wantsTag = true;
    else if (macro === 'It') open = begin(withoutEscapes(mdocText(argumentsOf(rest))));
    else if (macro === 'IP' && rest !== '') open = begin(withoutEscapes(argumentsOf(rest)[0]));
    else if (macro === 'RS' && open === null && paragraph.length > 0) {
      open = begin(paragraph.splice(0).join(' '));
    } else if (/^(?:S[HSh]|[LP]P|Pp?|sp|RE|El)$/.test(macro)) {
      if (/^S[Hh]/.test(macro)) section = rest;
      if (open?.text !== '' || macro !== 'sp') open = null;
      paragraph = [];
    }
  }
  return items;
}

function firstSentence(text: string): string {
  const [sentence] = text
    .trim()
    .replace(/[ \t]+/g, ' ')
    .split(/(?<!\be\.g|\bi\.e| \.?)\.(?: |$)/, 1);
  return sentence.slice(0, LONGEST_DESCRIPTION).replace(/[;:,]$/, '');
}

function flagsIn(tag: string): string[] {
  const both = tag.replace(/--\[no-\]([\w-]+)/g, '--$1, --no-$1');
  return both.match(/(?<=^|[,|] ?| )--?[A-Za-z\d?@#][\w+.-]*(?<!\.)=?/g) ?? [];
}

/** `name` is that of the page, which may list a subcommand as `name-word(1)`. */
export function parsePage(name: string, source: string): Page {
  const page: Page = { flags: new Map(), words: new Map(), subcommands: new Set() };
  const items = itemsOf(source);
  items.forEach(({ tag, text, section }, i) => {
    // Tags in a row share the text that follows the last of them.
    const description = firstSentence(
      text || (items.slice(i, i + 4).find((item) => item.text)?.text ?? ''),
    );
    if (tag.startsWith('-')) {
      for (const flag of flagsIn(tag)) if (!page.flags.has(flag)) page.flags.set(flag, description);
      return;
    }
    const bare = tag.startsWith(name) ? tag.slice(name.length).replace(/^[- ]/, '') : tag;
    const word = /^[a-z][a-z\d-]+(?=$|[ ,(])/.exec(bare)?.[0];
    if (word === undefined) return;
    const isCommand = /commands\b/i.test(section);
    const isBetter = !page.words.has(word) || (isCommand && !page.subcommands.has(word));
    if (isBetter) page.words.set(word, description);
    if (isCommand) page.subcommands.add(word);
  });
  return page;
}
