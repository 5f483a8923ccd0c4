/** Gathers what a filter can refer to, and compiles the filter. */

import { OrderedDict } from '../../../lang/data/dict.ts';
import { Source } from '../../../lang/text/source.ts';
import { mendUtf8 } from '../../../lang/text/utf8.ts';
import { sys } from '../../os/sys.ts';
import { type Io, usage } from '../io.ts';
import { directoryName } from '../paths.ts';
import { zoneOf } from '../time/moments.ts';
import type { Argument, CommandLine } from './command-line.ts';
import type { CompiledFilter, Progress } from './compile/context.ts';
import { compileFilter } from './compile/generate.ts';
import { builtinScope } from './library/builtins.ts';
import { dateNatives } from './library/dates.ts';
import { effectNatives, effectStreams, type World } from './library/effects.ts';
import { regexNatives } from './library/regex.ts';
import { fromJson } from './library/strings.ts';
import { defaultSearchList, executableDirectory, Loader } from './modules.ts';
import { readDocuments, readRaw, readText } from './streams/inputs.ts';
import { withLongArray } from './streams/long-array.ts';
import { literal, type Native, type Node } from './syntax/tree.ts';
import { JqError, type Json, type JsonObject, objectOf, toText } from './values/value.ts';

export interface Program {
  run: CompiledFilter;
  progress: Progress;
  /** Where the one array is whose items are all that the filter looks at. */
  arrayPath: string[] | null;
}

function valueOf(io: Io, { flag, name, text }: Argument): Json {
  if (flag === 'arg') return mendUtf8(text);
  if (flag === 'rawfile') return readRaw(io, text);
  if (flag === 'slurpfile') return readDocuments(io, text);
  try {
    return fromJson(text);
  } catch (error) {
    if (!(error instanceof JqError)) throw error;
    return usage(
      `invalid JSON text passed to ${name === null ? '--jsonargs' : `--argjson ${name}`}: ${toText(error.value)}`,
    );
  }
}

function environmentOf(io: Io): JsonObject {
  const variables = new OrderedDict<Json>();
  for (const entry of io.host.environment().map(mendUtf8)) {
    const equals = entry.indexOf('=');
    if (equals > 0) variables.set(entry.slice(0, equals), entry.slice(equals + 1));
  }
  return variables;
}

export function compileProgram(io: Io, line: CommandLine, world: World): Program {
  const named = new OrderedDict<Json>();
  const positional: Json[] = [];
  for (const argument of line.args) {
    if (argument.name === null) positional.push(valueOf(io, argument));
    else if (!named.has(argument.name)) named.set(argument.name, valueOf(io, argument));
  }
  let environment: Json = null;
  const env = (): Json => {
    environment ??= environmentOf(io);
    return environment;
  };
  const variable = (name: string): Node | undefined => {
    if (name === 'ARGS') return literal(objectOf({ positional, named }));
    const value = name === 'ENV' ? env() : named.get(name);
    return value === undefined ? undefined : literal(value);
  };

  const file = line.given.has('fromFile')
    ? (line.filter ?? usage('-f needs the name of a file'))
    : null;
  const directory = file === null ? '.' : directoryName(file);
  const searchList = line.libraries.length > 0 ? line.libraries : defaultSearchList;
  const ownNatives: Record<string, Native> = {
    'env/0': env,
    'modulemeta/0': (name) => loader.describe(name),
    'get_search_list/0': () => searchList,
    'get_prog_origin/0': () => `${sys.realpath(directory)}`,
    'get_jq_origin/0': executableDirectory,
  };
  const natives = [ownNatives, regexNatives(), dateNatives(zoneOf(io)), effectNatives(world)];
  const loader: Loader = new Loader(
    io,
    builtinScope({ natives, streams: effectStreams(world) }, variable),
    searchList,
  );
  const source = new Source(
    '<top-level>',
    file === null ? (line.filter ?? '.') : readText(io, file),
  );
  const node = loader.parseProgram(source, directory);
  const rewritten = withLongArray(node);
  return { ...compileFilter(rewritten?.node ?? node), arrayPath: rewritten?.path ?? null };
}
