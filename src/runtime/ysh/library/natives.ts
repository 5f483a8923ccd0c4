/** `__native__`: the functions that the files of the embedded library wrap. */

import { perShell } from '../../interpreter/per-shell.ts';
import { dictOf } from '../../value/value.ts';
import { yshOf } from '../core/interpreter.ts';
import {
  any,
  bool,
  BuiltinFunc,
  changing,
  dict,
  native,
  type NativeTable,
  str,
} from '../functions/native.ts';
import defer * as dotenv from './dotenv.ts';
import { mathFunctions } from './math.ts';
import { timeFunctions } from './time.ts';
import defer * as toml from './toml.ts';
import defer * as yaml from './yaml.ts';

const natives: NativeTable = {
  ...changing('nothing', { ...mathFunctions, ...timeFunctions }),
  fromYaml: native('read YAML', [str('text'), bool('all')], (text, all) =>
    yaml.fromYaml(text, all),
  ),
  toYaml: native('write YAML', [any('value')], (value) => yaml.toYaml(value)),
  fromToml: native('read TOML', [str('text')], (text) => toml.fromToml(text)),
  toToml: native('write TOML', [dict('dict')], (value) => toml.toToml(value)),
  fromDotenv: native('read a .env file', [str('text')], (text) => dotenv.fromDotenv(text)),
};

export const nativesOf = perShell((shell) =>
  dictOf(
    Object.entries(natives).map(([name, spec]) => [
      name,
      new BuiltinFunc(name, spec, yshOf(shell)),
    ]),
  ),
);
