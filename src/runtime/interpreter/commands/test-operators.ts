/** The operators that `test` and `[[ ]]` share. */

import { listOptions } from '../../../lang/options.ts';
import { Access, FileType } from '../../os/constants.ts';
import { type Stat, sys } from '../../os/sys.ts';
import { Reference } from '../../state/cell.ts';
import { sameFile } from '../../state/directory.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { type Int, parseDecimal } from '../../value/int.ts';
import { ShellArray } from '../../value/shell-array.ts';
import type { Shell } from '../shell.ts';

type UnaryTest = (operand: string, shell: Shell) => boolean;

function statOf(path: string): Stat | null {
  const stat = sys.stat(path);
  return typeof stat === 'number' ? null : stat;
}

function hasMode(mask: number, bits: number): UnaryTest {
  return (path) => {
    const mode = sys.mode(path);
    return mode >= 0 && (mode & mask) === bits;
  };
}

const hasType = (type: FileType): UnaryTest => hasMode(FileType.Mask, type);
const allows =
  (access: Access): UnaryTest =>
  (path) =>
    sys.access(path, access) === 0;

function hasStat(test: (stat: Stat) => boolean): UnaryTest {
  return (path) => {
    const stat = statOf(path);
    return stat !== null && test(stat);
  };
}

function isSymlink(path: string): boolean {
  const stat = sys.lstat(path);
  return typeof stat !== 'number' && (stat.mode & FileType.Mask) === FileType.Symlink;
}

function isTerminal(text: string, shell: Shell): boolean {
  const fd = parseDecimal(text);

  return typeof fd === 'number' && fd === (fd | 0) && shell.fds.isTerminal(fd);
}

function isSet(text: string, { vars, params: { args, shifted } }: Shell): boolean {
  if (/^\d+$/.test(text)) return Number(text) <= args.length - shifted;
  const reference = vars.parseReference(text);
  if (reference === null) return false;
  const { name, subscript } = reference;
  const value = vars.wholeOf(vars.find(name).value);
  const isArray = value instanceof ShellArray || value instanceof AssocArray;
  if (subscript === null) return (isArray ? vars.scalarOf(value) : value) !== undefined;
  if ((subscript === '@' || subscript === '*') && !(value instanceof AssocArray)) {
    return vars.listOf(value).length > 0;
  }
  return vars.elementOf(value, vars.evaluator.subscript(subscript), name) !== undefined;
}

function isOptionOn(name: string, { options }: Shell): boolean {
  return listOptions().some(
    (info) => info.family === 'set' && info.name === name && options[info.name],
  );
}

export const unaryTests: ReadonlyMap<string, UnaryTest> = new Map<string, UnaryTest>([
  ['-n', (text) => text !== ''],
  ['-z', (text) => text === ''],
  ['-a', hasMode(0, 0)],
  ['-e', hasMode(0, 0)],
  ['-f', hasType(FileType.Regular)],
  ['-d', hasType(FileType.Directory)],
  ['-b', hasType(FileType.Block)],
  ['-c', hasType(FileType.Character)],
  ['-p', hasType(FileType.Fifo)],
  ['-S', hasType(FileType.Socket)],
  ['-h', isSymlink],
  ['-L', isSymlink],
  ['-u', hasMode(0o4000, 0o4000)],
  ['-g', hasMode(0o2000, 0o2000)],
  ['-k', hasMode(0o1000, 0o1000)],
  ['-r', allows(Access.Read)],
  ['-w', allows(Access.Write)],
  ['-x', allows(Access.Execute)],
  ['-s', hasStat((stat) => stat.size > 0)],
  ['-O', hasStat((stat) => stat.uid === sys.credentials()[1])],
  ['-G', hasStat((stat) => stat.gid === sys.credentials()[3])],
  ['-N', hasStat((stat) => (stat.mtime - stat.atime || stat.mtimeNanos - stat.atimeNanos) > 0)],
  ['-t', isTerminal],
  ['-v', isSet],
  ['-R', (name, { vars }) => vars.find(name).value instanceof Reference],
  ['-o', isOptionOn],
]);

function isNewer(a: string, b: string): boolean {
  const [left, right] = [statOf(a), statOf(b)];
  if (left === null || right === null) return left !== null;
  return (left.mtime - right.mtime || left.mtimeNanos - right.mtimeNanos) > 0;
}

export const fileComparisons = new Map<string, (a: string, b: string) => boolean>([
  ['-nt', isNewer],
  ['-ot', (a, b) => isNewer(b, a)],
  ['-ef', sameFile],
]);

export const integerComparisons = new Map<string, (a: Int, b: Int) => boolean>([
  ['-eq', (a, b) => a === b],
  ['-ne', (a, b) => a !== b],
  ['-lt', (a, b) => a < b],
  ['-le', (a, b) => a <= b],
  ['-gt', (a, b) => a > b],
  ['-ge', (a, b) => a >= b],
]);
