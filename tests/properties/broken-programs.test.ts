import fc from 'fast-check';
import { staticContext } from '../../src/lang/parse/context.ts';
import { ParseError } from '../../src/lang/parse/error.ts';
import { parseProgram } from '../../src/lang/parse/parser.ts';
import { highlight } from '../../src/lang/syntax/highlight.ts';
import { Source } from '../../src/lang/text/source.ts';
import { toBytes } from '../../src/lang/text/utf8.ts';
import { locateCursor } from '../../src/runtime/interactive/completion/words.ts';
import { propertyTest } from '../support/properties.ts';
import { program } from './program.ts';
import { among } from './text.ts';
import { yshProgram } from './ysh-program.ts';

const debris = among(`' " \` \\ \n ( ) { } [ ] $( \${ $[ $(( <<E ''' r' @[ / ; & | # \xff \0 \r`);
const damage = fc.tuple(fc.nat(), fc.nat(8), fc.oneof(debris, fc.constant('')));

const broken = fc
  .tuple(fc.oneof(program, yshProgram), fc.array(damage, { maxLength: 4 }), fc.nat())
  .map(([code, damages, cut]) => {
    const spoil = (text, [place, length, inserted]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + inserted + text.slice(at + length);
    };
    const text = damages.reduce(spoil, toBytes(code));
    return text.slice(0, cut % (2 * text.length + 1));
  });

propertyTest(
  'a damaged program gets a syntax error at worst, and can be highlighted and completed',
  300,
  fc.property(broken, fc.constantFrom('osh', 'ysh'), (text, dialect) => {
    const [source, context] = [new Source('', text), staticContext(dialect)];
    highlight(source, context);
    locateCursor(text, text.length >> 1);
    try {
      parseProgram(source, context);
      return true;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      return error.site.span.start <= error.site.source.text.length;
    }
  }),
);
