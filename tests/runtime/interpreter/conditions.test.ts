import { bashTest } from '../../support/bash.ts';

bashTest('quoting adds no backslash to a bracket expression', {
  code: `
    [[ '\\' =~ ^["."]$ ]] || echo 'no backslash'
    [[ . =~ ^[\\.]$ ]] && echo dot
    [[ x =~ ^[a]"."$ ]] || echo 'quoted after brackets'
  `,
  stdout: 'no backslash\ndot\nquoted after brackets\n',
});

bashTest('a faulty comparison is false, and the condition goes on', {
  code: `
    bad='('
    [[ a =~ $bad ]]; echo $?
    [[ a =~ $bad || yes ]]; echo $?
    [[ ! 1+ -eq 1 ]]; echo $?
  `,
  stdout: '2\n0\n0\n',
});
