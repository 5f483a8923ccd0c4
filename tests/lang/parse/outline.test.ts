// In a large script the shell puts off the trees of functions and branches until they are needed.
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { staticContext } from '../../../src/lang/parse/context.ts';
import { Parser } from '../../../src/lang/parse/parser.ts';
import { Source } from '../../../src/lang/text/source.ts';
import { program } from '../../properties/program.ts';
import { shellTest } from '../../support/shell.ts';

const large = `# ${'-'.repeat(20_000)}\n`;
const long = `: ${'-'.repeat(200)}`;

function definitionIn(text: string, syntaxVersion?: number) {
  const parser = new Parser(new Source('t', text), { ...staticContext('bash'), syntaxVersion });
  return parser.next()?.command.commands[0];
}

/** Reads through outlines. The span of an outlined branch takes in the blanks around it. */
function shapeOf(node) {
  if (typeof node !== 'object' || node === null) return node;
  if (Array.isArray(node)) return node.map(shapeOf);
  if (node.kind === 'list') return shapeOf(node.commands);
  const fields = { ...node, ...(node.kind === 'function' && { body: node.body }) };
  if (node.kind === 'case-arm') delete fields.end;
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, shapeOf(value)]));
}

test('a large branch is put off, and then gives the same tree', () => {
  const text = `${large}if a; then ${long}; else case x in a) ${long} & ;; b) ;; esac; fi\n`;
  const { arms, otherwise } = definitionIn(text, 0);
  for (const branch of [arms[0].body, otherwise, otherwise.commands[0].arms[0].body])
    expect(Object.keys(branch)).not.toContain('commands');

  const property = fc.property(program, program, (one, other) => {
    const text = `${large}if a\nthen ${long}\n${one}\nelse case a in a) ${long}\n${other}\n;; esac; fi\n`;
    expect(shapeOf(definitionIn(text, 0))).toEqual(shapeOf(definitionIn(text)));
  });
  fc.assert(property, { seed: 2, numRuns: 30 });
});

const library = new URL('../../../src/runtime/ysh/stdlib/ysh/', import.meta.url);

test.each(readdirSync(library))('%s is tidy enough for its bodies to be put off', (name) => {
  const source = new Source(name, readFileSync(new URL(name, library), 'latin1'));
  const commandsOf = (isTidy) => {
    const parser = new Parser(source, { ...staticContext('ysh'), isTidy });
    const commands = [];
    for (let line; (line = parser.next());) commands.push(...line.command.commands);
    return commands;
  };
  const outlined = commandsOf(true);
  const bodies = outlined.filter(({ kind }) => kind === 'func' || kind === 'proc');
  expect(bodies.some(({ body }) => !Object.hasOwn(body, 'commands'))).toBe(true);
  expect(shapeOf(outlined)).toEqual(shapeOf(commandsOf(false)));
});

test('the second parse gives the same tree', () => {
  const property = fc.property(program, (body) => {
    const text = `${large}f() {\n${long}\n${body}\n} 2>&1; echo after`;
    const outline = definitionIn(text, 0);
    expect(Object.keys(outline)).not.toContain('body');
    expect(shapeOf(outline.body)).toEqual(shapeOf(definitionIn(text).body));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

function sourced(name: string, library: string, code: string, stdout: string): void {
  shellTest(name, { files: { library: large + library }, code: `. ./library\n${code}`, stdout });
}

sourced(
  'a body keeps the options that it was defined under',
  `shopt -s extglob\nf() { ${long}; case a in @(a|b)) echo yes; esac; }\nshopt -u extglob`,
  'declare -f f | grep -c "@(a|b)"',
  '1\n',
);

sourced(
  'a body keeps the aliases that it was defined under',
  `shopt -s expand_aliases; alias say='echo old'\nf() { ${long}; say; }\ng() { ${long}; echo plain; }`,
  `alias say='echo new' echo=false\nf; g`,
  'old\nplain\n',
);

sourced(
  'every alias is found among commands that have none',
  [
    `shopt -s expand_aliases; alias s='echo said' begin='{' a.b='echo dot' sss=s`,
    `plain() { ${long}; echo plain $LINENO; }`,
    '# s',
    'begin echo grouped; }',
    'f() { true&&s 1;(a.b);case a in a)s 2;esac; }',
    'g() { s\\\nss 3; }',
    'h() { echo `s 4` $(s 5) s $LINENO; }',
  ].join('\n'),
  'plain; f; g; h',
  'grouped\nplain 3\nsaid 1\ndot\nsaid 2\nsaid 3\nsaid 4 said 5 s 9\n',
);

shellTest('with aliases defined, a warning is still given once', {
  files: { library: `${large}shopt -s expand_aliases; alias a=b\n: <<END\ntext` },
  code: '. ./library 2>&1 | grep -c warning',
  stdout: '1\n',
});

sourced(
  'a here-document may follow the body',
  `f() { ${long}; cat <<END; }\ntext\nEND\ncat <<END; g() { ${long}\nfirst\nEND\necho second; }`,
  'f; g',
  'first\ntext\nsecond\n',
);

shellTest('a function that hid a keyword still does', {
  files: { library: `${large}f() { ${long}; var x = 1; }` },
  code: `var() { :; }; . ./library; eval 'var() { echo "$@"; }'; f`,
  stdout: 'x = 1\n',
});

sourced('line numbers are kept', `f() {\n${long}\necho $LINENO\n}`, 'f', '4\n');

shellTest('a syntax error in a body is still found when it is defined', {
  files: { library: `${large}f() { ${long}; if; }\necho after` },
  code: '. ./library; echo $?',
  stdout: '2\n',
});

sourced(
  'a branch keeps the options and aliases that its command was read under',
  `shopt -s extglob expand_aliases
  if shopt -u extglob; alias echo=false; then ${long}; : @(a|b); echo yes; fi`,
  '',
  'yes\n',
);

sourced(
  'a here-document may start or end outside a branch',
  `if cat <<A; then ${long}\none\nA\n${long}; else ${long}; fi\nif :; then ${long}; cat <<B; fi\ntwo\nB`,
  '',
  'one\ntwo\n',
);

sourced(
  'an arm that holds only comments leaves the status alone',
  `false; case a in a) # ${long}\n;& b) ${long}$((status = $?)); echo $status $LINENO; esac`,
  '',
  '1 3\n',
);

shellTest('a syntax error in a branch that is not taken is still found', {
  files: { library: `${large}if false; then ${long}; a | | b; fi\necho after` },
  code: '. ./library; echo $?',
  stdout: '2\n',
});
