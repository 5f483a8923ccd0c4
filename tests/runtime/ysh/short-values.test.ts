// The host makes short strings and Lists by itself, and leaves the rest to the engine. Both must agree.
import { yshTests } from '../../support/ysh.ts';

const { test, values } = yshTests('source $LIB_YSH/list.ysh\n');

values('strings', [
  ["'a,,b,'.split(',')", '["a","","b",""]'],
  ["'a::b:::c'.split('::', count = 1)", '["a","b:::c"]'],
  ["'aaa'.replace('aa', 'b') ++ 'abc'.replace('x', 'y') ++ 'ab'.replace('ab', '')", '"baabc"'],
  ["join([1, -20, 'é', 5000000000, 0.5, null], '-')", '"1--20-é-5000000000-0.5-null"'],
  [
    "[join([]), join(['']), join([3000000000, 4000000000], ' ')]",
    '["","","3000000000 4000000000"]',
  ],
  [
    "[bool(''.replace('a', '')), bool('a'.replace('a', '')), bool(','.split(',')[0])]",
    '[false,false,false]',
  ],
  [
    "[u' \\t a b \\n'.trim(), u'\\u{a0} é '.trim(), '  '.trim(), ' a '.trimEnd()]",
    '["a b","é",""," a"]',
  ],
]);

values('Lists', [
  ['[[1, 2, 3][1:], [1, 2, 3][-2:-1], [1, 2][2:1], [1][:5]]', '[[2,3],[2],[],[1]]'],
  ["[[] ++ [], [3000000000] ++ ['a'], [0.5] ++ [1][:0]]", '[[],[3000000000,"a"],[0.5]]'],
]);

test('a slice and a sum are Lists of their own, even when empty', {
  code: `
    var items = [1, 2]
    var copies = [items[:], items ++ [], items[:0], items[2:]]
    for copy in (copies) { call copy->append(0) }
    json write ([items, copies], space = 0)
  `,
  stdout: '[[1,2],[[1,2,0],[1,2,0],[0],[0]]]\n',
});

test('every length gives the same, while the collector moves what has been made', {
  code: `
    var kept = []
    for count in (list(1 ..< 700) ++ [4095, 4096, 4097, 9000]) {
      var words = ["w$[i % 13]" for i in (0 ..< count)]
      var text = join(words, ', ')
      call kept->append([words, text.split(', '), text.replace(', ', '|'), words[:1] ++ words[1:]])
    }
    for each in (kept) {
      var words, pieces, replaced, copy = each
      assert [pieces === words and copy === words and replaced.split('|') === words]
      assert [fromJson(toJson(each)) === each]
    }
    echo $[len(kept)]
  `,
  stdout: '703\n',
});

test('a hot split at an eggex gives what a cold one does', {
  code: `
    var texts = ['', ' a  b ', 'é', repeat('ab ', 200)]
    var seen = {[toJson([text.split(/ s+ /) for text in (texts)])]: i for i in (0 ..< 20)}
    var pieces = fromJson(keys(seen)[0])
    json write ([len(seen), pieces[:3], len(pieces[3])], space = 0)
  `,
  stdout: '[1,[[],["","a","b",""],["é"]],201]\n',
});

values('characters beyond ASCII', [
  ["[runes('aé€😀'), len(runes(repeat('é', 3000))), runes('')]", '[[97,233,8364,128512],3000,[]]'],
  [
    "['@AZ[`az{Z'.lower(), '@AZ[`az{z'.upper(), 'abcde'.lower()]",
    '["@az[`az{z","@AZ[`AZ{Z","abcde"]',
  ],
  ["['Éa ß𐐀'.lower(), 'éa ß𐐨'.upper()]", '["éa ß𐐨","ÉA ß𐐀"]'],
]);

test('the end of a text is the same between appends as afterwards', {
  code: `
    var text, ends = repeat('-', 1000), []
    for i in (0 ..< 700) {
      setvar text = text ++ str(i) if i % 50 else '<' ++ text ++ (repeat('ab', i) ++ '>')
      call ends->append([len(text), text[-1], text[-7:], text.endsWith(str(i)), text.endsWith('')])
    }
    var wrong = 0
    for i, end in (ends) {
      var then = text[(699 - i + i % 50) // 50:][:end[0]]
      var last = then[len(then) - 7:]
      if (end[1:] !== [last[6], last, i % 50 !== 0, true]) { setvar wrong += 1 }
    }
    echo $wrong
  `,
  stdout: '0\n',
});

test('a part is found at every position of a text, past others that start and end alike', {
  code: `
    var wrong = 0
    for part in (['ab', 'a-b', 'a' ++ repeat('-', 20) ++ 'b']) {
      var decoy = 'a' ++ repeat('+', len(part) - 2) ++ 'b' if len(part) > 2 else 'aa'
      for before in (0 ..< 70) {
        for after in ([0, 1, 15, 16, 40]) {
          var start = repeat(decoy, 70)[:before]
          var text = start ++ part ++ repeat('.', after)
          var found = [text.find(part), len(text.split(part)[0]), text[:before + len(part) - 1].contains(part)]
          if (found !== [before, before, false]) { setvar wrong += 1 }
        }
      }
    }
    echo $wrong
  `,
  stdout: '0\n',
});

test('long strings and Lists of many sizes can follow one another', {
  code: `
    var wrong, kept = 0, []
    for i in (0 ..< 120) {
      var size = 140_000 + i * 7919 % 23 * 30_000
      var text, items = repeat(str(i % 10), size) ++ '.', repeat([i], size // 8)
      if (text.find('.') !== size or items[-1] !== i) { setvar wrong += 1 }
      if (i % 40 === 0) { call kept->append([text.find('.'), items]) }
    }
    echo $wrong @[[pair[1][-1] for pair in (kept)]]
  `,
  stdout: '0 0 40 80\n',
});
