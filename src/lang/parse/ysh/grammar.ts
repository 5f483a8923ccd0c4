import type { Scanner } from '../scanner.ts';

function pending(s: Scanner, ..._: unknown[]): never {
  throw s.unexpected();
}
export const parseStatement = pending,
  parseCondition = pending,
  parseForEach = pending,
  parseCase = pending,
  finishSimple = pending,
  readWord = pending,
  readExprSub = pending,
  parseLoneExpression = pending,
  checkShellFunction = pending,
  isOlderHereString = pending;
