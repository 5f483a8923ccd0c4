import { utilityTest } from '../../support/utilities.ts';

utilityTest('date reads absolute and relative dates, in zones', {
  code: `date -d '2031-01-31 +1 day' +%F; date -d 'Mar 5 2020 1:02pm -0130' -R; TZ=EST5EDT,M3.2.0,M11.1.0 date -d @1593561600.5 '+%T.%3N %:z'; date -d 2021-02-30`,
  stdout: '2031-02-01\nThu, 05 Mar 2020 14:32:00 +0000\n20:00:00.500 -04:00\n',
  stderr: "date: invalid date '2021-02-30'\n",
  status: 1,
});

utilityTest('env changes the environment, and splits the argument of a #! line', {
  code: `env -i A=1 B=2 "$PATH/env" -u A; env '-S printf "%s-" a' b; env missing`,
  stdout: 'B=2\na-b-',
  stderr: "env: 'missing': No such file or directory\n",
  status: 127,
});

utilityTest('xargs reads quotes, replaces, and reports a failure', {
  code: String.raw`echo "a 'b c' d\ e" | xargs -n2 printf '[%s]'; printf 'x y\nz\n' | xargs -I@ echo @@; xargs -r echo </dev/null; echo 1 2 | xargs -P2 -n1 test 1 =`,
  stdout: '[a][b c][d e]x yx y\nzz\n',
  status: 123,
});

utilityTest('id, uname and sleep', {
  code: '[ "$(id -u)" = "$EUID" ] && [ "$(uname -sm)" = "Linux $HOSTTYPE" ] && sleep 0.01 0m && echo yes',
  stdout: 'yes\n',
});

utilityTest("echo, printf and test are the builtins, whatever the environment's options", {
  code: String.raw`env BASHOPTS=xpg_echo echo 'a\tb'; env printf '%03d\n' 7; env [ a = a ] && env test -d missing`,
  stdout: 'a\\tb\n007\n',
  status: 1,
});
