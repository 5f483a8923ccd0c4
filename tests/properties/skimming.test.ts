// The skimmer may give up on anything, but what it passes the parser must read in the same way.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { staticContext } from '../../src/lang/parse/context.ts';
import { Parser } from '../../src/lang/parse/parser.ts';
import { endOfSoundLines } from '../../src/lang/parse/skim/index.ts';
import { Source } from '../../src/lang/text/source.ts';
import { propertyTest } from '../support/properties.ts';
import { among, pick, several } from './text.ts';

const everyday = [
  'local -a list=(one "$two" [i + 1]=three) n=$((n * (2 + ${#list[@]})))',
  'if [[ ! -f $1 && ( $2 == @(a|b)* || $3 =~ ^(x|y z)$ ) ]]; then a; elif b; then c; else d; fi',
  "case ${x:-'}'} in (a | b) c ;; *) d ;& '') ;; esac >out 2>&1",
  'for f in *.c "${all[@]:1:2}"; do cc "${f%.c}" "${f//\'"\'/$\'\\n\'}" || break; done &',
  'for ((i = 0; i < n; i++)) do ((sum += a[i])); done',
  'while read -r line; do ! echo `date` <(a | b) >&-; done <<-END\n\t$text\n\tEND',
  "function f { cat <<'E' |& tee -a log\n$(\nE\n}",
  'g() (cd "$(dirname -- "$0")" && \\\n  a[i + 1]=x exec {fd}<>file) # done',
];

const token = fc.oneof(
  among(`' " \` \\ \\\n \n ( ) { } [ ] $( \${ \${a: \${a# \${! $[ $(( (( )) [[ ]] <<E \nE\n $' $"`),
  among('$ @( !( a=( a= a[ {a[ ; ;; ;& & && | # < > <( >( <& >& &> <<< - 2> ! = =~ -f \0 \r'),
  among('if then else fi for in do done case esac function f() local time coproc var a'),
  pick('', ' ', '\t'),
);

const damaged = fc
  .tuple(pick(...everyday), fc.array(fc.tuple(fc.nat(), fc.nat(3), token), { maxLength: 3 }))
  .map(([code, damages]) =>
    damages.reduce((text, [place, length, inserted]) => {
      const at = place % text.length;
      return text.slice(0, at) + inserted + text.slice(at + length);
    }, code),
  );

const grammar = fc.record({
  dialect: fc.constantFrom('bash', 'osh'),
  extglob: fc.boolean(),
  posix: fc.boolean(),
});

test.each(everyday)('skims %s', (code) => {
  expect(endOfSoundLines(`${code}\n`, 0, true)).toBe(code.length + 1);
});

propertyTest(
  'what the skimmer passes has no error, and ends where the parser ends it',
  20_000,
  fc.property(
    fc.oneof(damaged, several(token, ' ', 6)),
    grammar,
    (code, { dialect, ...options }) => {
      const text = `${code}\n`;
      const sound = text.slice(0, endOfSoundLines(text, 0, options.extglob));
      const context = staticContext(dialect);
      Object.assign(context.options, options);
      const parser = new Parser(new Source('', `${sound}last\n`), context);
      parser.onWarning = (_, message) => expect.fail(message);
      let lastStart = -1;
      for (let line = parser.next(); line !== null; line = parser.next())
        lastStart = line.command.start;
      return lastStart === sound.length;
    },
  ),
);
