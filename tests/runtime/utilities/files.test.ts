import { utilityTest } from '../../support/utilities.ts';

const files = { 'tree/a': 'one\n', 'tree/sub/b': 'two\n', 'outside/kept': 'kept\n' };
const listing = (path: string) => `find ${path} -printf '%p %y %m\\n' | sort`;

utilityTest('cp -a keeps modes, times and links', {
  code: `chmod 751 tree tree/sub; chmod 600 tree/a tree/sub/b; ln -s a tree/s; ln tree/a tree/h; touch -d '2001-02-03 04:05' tree/a; cp -a tree copy; ${listing('copy')}; date -r copy/h -Im; [ copy/a -ef copy/h ]`,
  files,
  stdout:
    'copy d 751\ncopy/a f 600\ncopy/h f 600\ncopy/s l 777\ncopy/sub d 751\ncopy/sub/b f 600\n2001-02-03T04:05+00:00\n',
});

utilityTest('cp and mv refuse to put a file on itself or a directory into itself', {
  code: 'cp tree/a tree/./a; mv tree tree/sub; cp -r tree tree/sub; cat tree/a',
  files,
  stdout: 'one\n',
  stderr: /same file\n.*subdirectory of itself.*\n.*into itself\n$/,
});

utilityTest('rm -r, chmod -R and chown -R follow no symlink', {
  code: `chmod 644 outside/kept; ln -s ../outside tree/out; chmod -R go= tree; chown -R "$(id -u)" tree; rm -r tree; ls; find outside/kept -perm 644`,
  files,
  stdout: 'outside\noutside/kept\n',
});

utilityTest('sed -i and cp keep the old file when the new one cannot be written', {
  code: `seq 2000 >big; trap '' XFSZ; ulimit -f 1; sed -i 1d big; cp big tree/a; cp big tree/new; wc -l <big; cat tree/a; ls -A . tree`,
  files,
  stdout: '2000\none\n.:\nbig\noutside\ntree\n\ntree:\na\nsub\n',
  stderr: /^(.*File too large\n){3}$/,
});

utilityTest('sed -i keeps the old file when it is killed, and otherwise its mode', {
  code: `seq 2000 >big; { (ulimit -c 0 -f 1; sed -i 1d big); } 2>/dev/null; wc -l <big; chmod 640 big; sed -i.old 1d big; find big big.old -perm 640 -exec wc -l {} +`,
  stdout: '2000\n 1999 big\n 2000 big.old\n 3999 total\n',
});

utilityTest('mkdir, ln, readlink, realpath, mktemp and rmdir', {
  code: 'mkdir -p -m 700 a/b/c; ln -sr a/b/c a/l; readlink a/l; ln -sfn b a/l; realpath --relative-to=. a/l/c/..; ls -ld a/b/c | cut -c-10; mv "$(mktemp -p a)" f; rm a/l; rmdir -p a/b/c; ls -F',
  stdout: 'b/c\na/b\ndrwx------\nf\n',
});

utilityTest('find prunes, combines and deletes', {
  code: String.raw`find . -name sub -prune -o -type f \( -name a -o -size -2 \) -print0 | sort -z | xargs -0 -n1 echo; find tree -mindepth 1 -delete; ls -R tree`,
  files,
  stdout: './outside/kept\n./tree/a\ntree:\n',
});
