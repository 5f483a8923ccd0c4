// Generates calls of the utilities, as shell code, with the inputs that they read.
import fc from 'fast-check';

const pick = <T>(...choices: T[]) => fc.constantFrom(...choices);
const some = <T>(item: fc.Arbitrary<T>, maxLength: number, minLength = 0) =>
  fc.array(item, { minLength, maxLength });
const joined = (...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((texts) => texts.join(''));
const run = (item: fc.Arbitrary<string>, most: number, least = 0, joint = '') =>
  some(item, most, least).map((texts) => texts.join(joint));
const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>, weight = 12) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });

/** Each code unit stands for one byte. */
export function quote(text: string): string {
  return `$'${text.replace(/[^\w ./,:=+-]/g, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;
}

const character = mostly(
  pick(...'aaabbbcAB  012/.-_:,*\t'),
  pick('\xc3\xa9', '\xff', '\r', '\x01', '[', '\\', '$', '^'),
  40,
);
const line = run(character, 7);
const text = joined(run(line, 6, 0, '\n'), mostly(pick('\n'), pick('', '\n\n', '\0\n'), 5));

function regex(extended: boolean): fc.Arbitrary<string> {
  const operator = (spelling: string) =>
    extended ? spelling : spelling.replace(/[(){}|+?]/g, '\\$&');
  const plain = pick(
    'a',
    'a',
    'b',
    'b',
    'c',
    ' ',
    '.',
    '.',
    '0',
    '[ab]',
    '[^a]',
    '[a-c]',
    '[^ ]',
    '[0-9]',
    '\\.',
    '[[:alpha:]]',
    '[[:space:]]',
    '\\w',
  );
  const odd = pick(
    '^',
    '$',
    '*',
    '\\<',
    '\\>',
    '\\b',
    '\\B',
    '\\1',
    '\\n',
    '\\t',
    '[]a]',
    '[\\n]',
    '[a-]',
    '\\-',
    '\xc3\xa9',
    '+',
    '\\+',
    '{',
    '(',
    '\\)',
    '|',
    '\\S',
    '\\W',
    '[',
    '\\$',
    '\\\\',
  );
  const repeat = mostly(
    pick('', '', '', '*', '*', '+', '?'),
    pick('{2}', '{1,2}', '{0,1}', '{,2}', '**'),
    8,
  ).map(operator);
  const branches = (atom: fc.Arbitrary<string>) => {
    const branch = joined(
      pick('', '', '', '', '^'),
      run(joined(atom, repeat), 3, 1),
      pick('', '', '', '', '$'),
    );
    return mostly(branch, run(branch, 3, 2, operator('|')), 4);
  };
  const group = (inner: fc.Arbitrary<string>) =>
    inner.map((body) => operator('(') + body + operator(')'));
  const atom = mostly(plain, odd);
  return branches(mostly(atom, group(branches(mostly(atom, group(branches(atom)), 8))), 3));
}

function sedScript(extended: boolean): fc.Arbitrary<string> {
  const pattern = mostly(regex(extended), pick(''), 25);
  const address = fc.oneof(
    pick('1', '2', '3', '$', '1', '2', '$', '0', '2~2', '+1'),
    pattern.map((each) => `/${each}/`),
  );
  const addresses = fc.oneof(
    pick(''),
    pick(''),
    address,
    joined(address, pick('!')),
    joined(address, pick(','), address, pick('', '', '!')),
  );
  const replacement = run(
    mostly(
      pick('X', '<', '>', '&', '&', '\\n', '\\&', ' '),
      pick('\\1', '\\1', '\\2', '\\\\', '\\t', '\\\n', '\\U', '\\q'),
      4,
    ),
    3,
  );
  const flags = pick('', '', '', 'g', 'g', 'p', 'gp', '2', '2g', 'I', 'M');
  const substitution = fc
    .tuple(pick('/', '/', ',', '|', '%'), pattern, replacement, flags)
    .map(([mark, ...parts]) => `s${mark}${parts.join(mark)}`);
  const simple = pick(
    ...'pdqnNgGhHxP=z',
    'b',
    't',
    'T',
    'Q',
    'q5',
    'l',
    'y/ab/ba/',
    'y/a\\n/\\n\\\\/',
    '$!N;P;D',
    'b end',
    't end',
  );
  const adding = joined(
    pick('a', 'i', 'c'),
    pick('\\\n', '\\\n', ' ', '\\'),
    pick('new', '  new', 'a\\\nb', 'a\\tb', 'a\\\\b', '\\  a', ''),
    pick('\n'),
  );
  const command = joined(
    addresses,
    fc.oneof(
      substitution,
      substitution,
      simple,
      simple,
      mostly(simple, fc.oneof(adding, pick('r other\n')), 1),
    ),
  );
  const block = joined(
    addresses,
    pick('{', '{\n'),
    run(command, 2, 1, ';'),
    pick('}', ';}', '\n}'),
  );
  const separated = joined(mostly(command, block, 6), pick(';', '\n', ' ; '));
  return run(separated, 3, 1).map((script) => (script.includes(' end') ? `${script}:end` : script));
}

type Words = fc.Arbitrary<string[]>;
const flagsFrom = (most: number, ...flags: string[]): Words =>
  some(pick(...flags), most).map((chosen) => chosen.flatMap((flag) => flag.split(' ')));
const call = (name: string, ...parts: (Words | fc.Arbitrary<string>)[]): Words =>
  fc.tuple(...parts).map((words) => [name, ...words.flat()]);
const inputs = mostly(
  pick([], [], ['one']),
  pick(['one', 'other'], ['-', 'one'], ['missing'], ['missing', 'one'], ['one', 'missing'], ['.']),
  4,
);
const path = run(pick('a', 'b.c', '/', '/', '.', '..', ' '), 5);
const number = pick(
  '0',
  '1',
  '2',
  '3',
  '-1',
  '-2',
  '+2',
  '007',
  '10',
  '',
  'x',
  '99999999999999999999',
);
const list = run(pick('1', '2', '3', '2-', '-2', '1-3', '2-4', '5', '0', '3-2'), 2, 1, ',');
const set = run(
  pick(
    'a',
    'b',
    'c',
    'a-c',
    'A-C',
    '0-9',
    ' ',
    '\\n',
    '\\t',
    '\\012',
    '\\\\',
    '-',
    '[',
    ']',
    '*',
    '[:upper:]',
    '[:lower:]',
    '[:space:]',
    '[x*]',
    '\xc3\xa9',
  ),
  3,
);
const operand = fc.oneof(number, number, line);
const operation = fc.oneof(
  fc.tuple(pick('+', '-', '*', '/', '%', '=', '!=', '<', '>=', '|', '&'), operand),
  fc.tuple(pick(':'), regex(false)),
);

const reading = fc.oneof(
  ...[false, false, false, true].map((extended) =>
    call('sed', flagsFrom(1, '-n'), pick(extended ? ['-E'] : []), sedScript(extended), inputs),
  ),
  call('sed', pick('-e'), sedScript(false), pick('-e'), sedScript(false), inputs),
  ...['-G', '-E', '-F'].map((syntax) =>
    call(
      'grep',
      pick(syntax),
      flagsFrom(
        2,
        '-v',
        '-i',
        '-w',
        '-x',
        '-c',
        '-l',
        '-o',
        '-q',
        '-s',
        '-n',
        '-h',
        '-H',
        '-m 1',
        '-a',
        '-e b',
        '-A 1',
      ),
      pick('-e'),
      syntax === '-F' ? line : regex(syntax === '-E'),
      inputs,
    ),
  ),
  call('expr', line, pick(':'), regex(false)),
  call(
    'expr',
    operand,
    some(operation, 3).map((pairs) => pairs.flat()),
  ),
  call('expr', pick('length', 'substr', 'index', 'match', '(', '+'), some(operand, 3, 1)),
  call('cat', flagsFrom(1, '-n', '-u', '-A', '-s'), inputs),
  call('cut', flagsFrom(2, '-d,', '-d:', '-da', '-s'), pick('-f', '-f', '-c', '-b'), list, inputs),
  call('tr', flagsFrom(2, '-c', '-d', '-s'), some(set, 2, 1)),
  ...['head', 'tail'].map((name) =>
    call(
      name,
      fc.oneof(fc.tuple(pick('-n', '-c'), number), flagsFrom(1, '-1', '-2', '-q', '+2')),
      inputs,
    ),
  ),
  call(
    'sort',
    flagsFrom(
      3,
      '-r',
      '-n',
      '-u',
      '-f',
      '-s',
      '-b',
      '-t,',
      '-ta',
      '-k2',
      '-k1,1',
      '-k2,2n',
      '-k1.2',
      '-k2b,3.1r',
    ),
    inputs,
  ),
  call('uniq', flagsFrom(2, '-c', '-d', '-u', '-i'), pick([], ['one'])),
  call('wc', flagsFrom(2, '-l', '-w', '-c', '-m'), inputs),
  call('cmp', flagsFrom(1, '-s'), pick('one', 'other'), pick('one', 'other', 'missing')),
  call('basename', flagsFrom(1, '-a', '--', '-s .c'), some(path, 2, 1)),
  call('dirname', flagsFrom(1, '--'), some(path, 2)),
  call(
    'seq',
    flagsFrom(1, '-s,', '-w'),
    some(
      number.filter((each) => each.length < 9),
      3,
      1,
    ),
  ),
);

/** These names are relative and never go up, so a call stays in its own directory. */
const file = pick(
  'one',
  'other',
  'new',
  'new/sub',
  'dir',
  'dir/',
  'dir/inner',
  'dir/new',
  'empty',
  'link',
  'link/',
  'link/inner',
  'dangling',
  'one/',
  'one/x',
  '',
  '.',
  'dir/.',
);
const files = some(file, 3, 1);
const mode = pick('+x', 'a-w', 'u=rw,go=', '755', '0644', '2755', 'g+s', 'o=u', 'a+X', '=r', 'u+z');

const changing = fc.oneof(
  call('rm', flagsFrom(2, '-f', '-f', '-r', '-rf'), files),
  call('mkdir', flagsFrom(1, '-p'), files),
  call('rmdir', files),
  call('mv', flagsFrom(1, '-f'), some(file, 2, 2)),
  call('cp', flagsFrom(1, '-f'), some(file, 2, 2)),
  call('ln', flagsFrom(2, '-s', '-f'), some(file, 2, 2)),
  call('chmod', mode, files),
  call('touch', files),
  call('readlink', flagsFrom(1, '-f', '-e'), files),
  call('realpath', flagsFrom(1, '-e'), files),
);

const locale = pick('C', 'C.UTF-8', 'C.UTF-8', 'en_US.UTF-8');
const command = (words: string[]) => words.map(quote).join(' ');
const printing = (content: string) =>
  `printf ${quote(content.replace(/[\\%]/g, '$&$&').replaceAll('\0', '\\000').replace(/^-/, '\\055'))}`;

/** The ways in which a script gives a utility its input and takes its output. */
const settings = [
  (code: string) => `${code} <input`,
  (code: string) => `${code} <input 2>/dev/null`,
  (code: string) => `{ ${code}; echo "[$?]"; read -r rest; echo "$rest"; } <input`,
  (code: string, input: string) => `${printing(input)} | ${code}`,
  (code: string, input: string) =>
    `out=$(${printing(input)} | ${code} | tr '\\0' @; echo "[\${PIPESTATUS[1]}]"); echo "$out"`,
];

export const readingCalls = fc
  .tuple(reading, locale, text, text, text, pick(...settings))
  .map(([words, name, input, one, other, setting]) => {
    const prepare = `${printing(input)} >input; ${printing(one)} >one; ${printing(other)} >other`;
    return `${prepare}; ${setting(`LC_ALL=${name} ${command(words)}`, input)}`;
  });

/** Each starts from a copy of the folder `tree`, and lists what it leaves. */
export const changingCalls = fc.tuple(changing, pick('022', '077')).map(([words, umask]) => {
  const listing = `/usr/bin/find . -printf '%p %y %m %n %l\\n' -type f -printf '%s\\n'`;
  return `(/bin/rm -rf work; /bin/cp -a tree work; cd work || exit; umask ${umask}; ${command(words)}; echo "[$?]"; ${listing} | /usr/bin/sort; /bin/chmod -R u+rwx .)`;
});

export const makeTree =
  'mkdir -p tree/dir tree/empty; (cd tree; echo 1 >one; echo 22 >other; echo 333 >dir/inner; ln -s dir link; ln -s nowhere dangling)';
