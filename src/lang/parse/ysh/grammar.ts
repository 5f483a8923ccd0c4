/** What the shell grammar asks of YSH's. It is loaded only when a script uses some. */

export { parseCase, parseCondition, parseForEach } from './control.ts';
export { parseLoneExpression } from './expressions.ts';
export { isOlderHereString } from './older.ts';
export { checkShellFunction } from './scope.ts';
export { finishSimple } from './simple.ts';
export { parseStatement } from './statements.ts';
export { readExprSub, readWord } from './words.ts';
