// In a large script the shell drops the tree of each function, and parses it again when needed.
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

test('the second parse gives the same tree', () => {
  const property = fc.property(program, (body) => {
    const text = `${large}f() {\n${long}\n${body}\n} 2>&1; echo after`;
    const outline = definitionIn(text, 0);
    expect(Object.keys(outline)).not.toContain('body');
    expect(outline.body).toEqual(definitionIn(text).body);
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
