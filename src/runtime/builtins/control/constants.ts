/** The builtins that do nothing but give a status. */

import { builtin } from '../builtin.ts';
import defer * as inlining from './inlining.ts';

export const colon = builtin({
  operands: '[ARG...]',
  raw: true,
  special: true,
  undoable: true,
  pure: true,
  blind: true,
  inline: (...call) => inlining.constant('true')(...call),
  run: () => 0,
});

export const success = builtin({
  raw: true,
  undoable: true,
  pure: true,
  blind: true,
  inline: (...call) => inlining.constant('true')(...call),
  run: () => 0,
});

export const failure = builtin({
  raw: true,
  undoable: true,
  pure: true,
  blind: true,
  inline: (...call) => inlining.constant('false')(...call),
  run: () => 1,
});
