// Finishes the build after tsc.
import { chmod } from 'node:fs/promises';

await chmod('dist/cli/main.js', 0o755);
