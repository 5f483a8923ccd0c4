// Imported first, because libraries ask for the working directory as they load.
import { reportFailure, ToolError } from './failure.ts';

try {
  process.cwd();
} catch {
  reportFailure(new ToolError('the working directory no longer exists'));
}
