/** The words of an expression that ask about a file. */

import { compileGlob } from '../../../lang/pattern/glob.ts';
import { Access, FileType } from '../../os/constants.ts';
import { type FileStatus, sys } from '../../os/sys.ts';
import { Accounts } from '../accounts.ts';
import { parseMode } from '../files/modes.ts';
import {
  compareModified,
  hasType,
  isDirectory,
  isSameFile,
  isSymlink,
  statusOf,
  typeLetter,
} from '../files/status.ts';
import { fatal, reason } from '../io.ts';
import { baseName } from '../paths.ts';
import { quote } from '../quoting.ts';
import { compileRegex } from '../regex.ts';
import { now, zoneOf } from '../time/moments.ts';
import { parseDate } from '../time/parse-date.ts';
import type { Found, Primary, Quest } from './found.ts';

/** `N` is exactly, `+N` more than and `-N` less than. */
function comparison(text: string): (value: number) => boolean {
  const [, sign, digits] =
    /^([-+]?)(\d+(?:\.\d+)?)$/.exec(text) ?? fatal(`invalid number ${quote(text)}`);
  return (value) => Math.sign(value - Number(digits)) === (sign === '' ? 0 : Number(`${sign}1`));
}

function numeric(valueOf: (status: FileStatus) => number): Primary {
  return (next) => {
    const holds = comparison(next());
    return ({ status }) => holds(valueOf(status));
  };
}

function age(time: 'atime' | 'ctime' | 'mtime', unit: 'days' | 'minutes'): Primary {
  return (next) => {
    const [text, start] = [next(), sys.now() / 1e6];
    const holds = comparison(text);
    return ({ status }) => {
      const seconds = start - status[time] - status[`${time}Nanos`] / 1e9;
      if (unit === 'days') return holds(Math.floor(seconds / 86400));
      return holds(/^[-+]/.test(text) ? seconds / 60 : Math.ceil(seconds / 60));
    };
  };
}

function globbing(textOf: (found: Found) => string | number, ignoreCase: boolean): Primary {
  return (next, { io }) => {
    const glob = compileGlob(next(), { extglob: false, ignoreCase, utf8: io.isUtf8() });
    return (found) => {
      const text = textOf(found);
      return typeof text === 'string' && glob.matches(text);
    };
  };
}

function matching(ignoreCase: boolean): Primary {
  return (next, { io, regexSyntax }) => {
    // Emacs's syntax is the basic one with the other meaning of a backslash before + and ?.
    const swap = (token: string): string =>
      token.length === 1 ? `\\${token}` : /^\\[+?]/.test(token) ? token[1] : token;
    const pattern =
      regexSyntax === 'emacs' ? next().replace(/\[\^?\]?[^\]]*\]|\\.|[+?]/gs, swap) : next();
    const syntax = regexSyntax === 'extended' ? regexSyntax : 'basic';
    const { search } = compileRegex(io, [pattern], {
      syntax,
      ignoreCase,
      multiline: false,
      whole: 'text',
    });
    return ({ path }) => search.test(path);
  };
}

function statusOfOperand(path: string, { follows }: Quest): FileStatus {
  const status = statusOf(path, follows !== 'none');
  return typeof status === 'number' ? fatal(`${quote(path)}: ${reason(status)}`) : status;
}

function owned(kind: 'user' | 'group', field: 'uid' | 'gid'): Primary {
  return (next, { io }) => {
    const id = new Accounts(io, kind).idOf(next());
    return ({ status }) => status[field] === id;
  };
}

function unowned(kind: 'user' | 'group', field: 'uid' | 'gid'): Primary {
  return (_, { io }) => {
    const accounts = new Accounts(io, kind);
    return ({ status }) => accounts.nameOf(status[field]) === undefined;
  };
}

function typed(statusFor: (found: Found) => FileStatus): Primary {
  return (next) => {
    const letters = next();
    if (!/^[bcdflps](,[bcdflps])*$/.test(letters)) fatal(`unknown type ${quote(letters)}`);
    return (found) => letters.includes(typeLetter(statusFor(found)));
  };
}

function otherStatus({ path, status }: Found): FileStatus {
  const other = statusOf(path, isSymlink(status));
  return typeof other === 'number' ? status : other;
}

const permission: Primary = (next) => {
  const text = next();
  const change = parseMode(text.replace(/^[-/]/, '')) ?? fatal(`invalid mode ${quote(text)}`);
  return ({ status }) => {
    const bits = change(0, isDirectory(status), 0);
    if (text.startsWith('/')) return bits === 0 || (status.mode & bits) !== 0;
    return (status.mode & (text.startsWith('-') ? bits : 0o7777)) === bits;
  };
};

const sizeUnits: Record<string, number | undefined> = {
  b: 512,
  c: 1,
  w: 2,
  k: 2 ** 10,
  M: 2 ** 20,
  G: 2 ** 30,
};

const size: Primary = (next) => {
  const text = next();
  const unit = sizeUnits[text.slice(-1)];
  const holds = comparison(unit === undefined ? text : text.slice(0, -1));
  return ({ status }) => holds(Math.ceil(status.size / (unit ?? 512)));
};

function isEmpty({ path, status }: Found): boolean {
  if (!isDirectory(status)) return hasType(status, FileType.Regular) && status.size === 0;
  const entries = sys.readdir(path);
  return typeof entries !== 'number' && entries.names.length === 0;
}

const nameOf = ({ path }: Found): string => baseName(path);
const pathOf = ({ path }: Found): string => path;
const linkOf = ({ path, status }: Found): string | number =>
  isSymlink(status) ? sys.readlink(path) : -1;

export const tests: Record<string, Primary> = {
  '-name': globbing(nameOf, false),
  '-iname': globbing(nameOf, true),
  '-path': globbing(pathOf, false),
  '-ipath': globbing(pathOf, true),
  '-wholename': globbing(pathOf, false),
  '-iwholename': globbing(pathOf, true),
  '-lname': globbing(linkOf, false),
  '-ilname': globbing(linkOf, true),
  '-regex': matching(false),
  '-iregex': matching(true),
  '-type': typed(({ status }) => status),
  '-xtype': typed(otherStatus),
  '-perm': permission,
  '-size': size,
  '-empty': () => isEmpty,
  '-links': numeric(({ links }) => links),
  '-inum': numeric(({ inode }) => Number(inode)),
  '-uid': numeric(({ uid }) => uid),
  '-gid': numeric(({ gid }) => gid),
  '-user': owned('user', 'uid'),
  '-group': owned('group', 'gid'),
  '-nouser': unowned('user', 'uid'),
  '-nogroup': unowned('group', 'gid'),
  '-atime': age('atime', 'days'),
  '-ctime': age('ctime', 'days'),
  '-mtime': age('mtime', 'days'),
  '-amin': age('atime', 'minutes'),
  '-cmin': age('ctime', 'minutes'),
  '-mmin': age('mtime', 'minutes'),
  '-newer': (next, quest) => {
    const other = statusOfOperand(next(), quest);
    return ({ status }) => compareModified(status, other) > 0;
  },
  '-newermt': (next, { io }) => {
    const text = next();
    const { seconds, nanos } =
      parseDate(text, now(), zoneOf(io)) ?? fatal(`invalid date ${quote(text)}`);
    return ({ status }) => (status.mtime - seconds || status.mtimeNanos - nanos) > 0;
  },
  '-samefile': (next, quest) => {
    const other = statusOfOperand(next(), quest);
    return ({ status }) => isSameFile(status, other);
  },
  '-readable': () => (found) => sys.access(found.path, Access.Read) === 0,
  '-writable': () => (found) => sys.access(found.path, Access.Write) === 0,
  '-executable': () => (found) => sys.access(found.path, Access.Execute) === 0,
  '-true': () => () => true,
  '-false': () => () => false,
};
