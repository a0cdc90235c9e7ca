// A server whose clock the benchmark moves. Each message moves it, and is answered with the memory used before.
import { openDecorator } from '#decorator/app';
import { loadDecoratorConfig } from '#decorator/config';
import { createLog } from '#shared/server/log';
import { serve } from '#shared/server/serve';
import { openService } from '#validation-service/app';
import { loadServiceConfig } from '#validation-service/config';
import { movableClock } from '../../support/stand-ins.js';

const [role, file] = process.argv.slice(2);
const [load, open] = role === 'service' ? [loadServiceConfig, openService] : [loadDecoratorConfig, openDecorator];
const clock = movableClock();
await serve(await load(file), open, createLog('info'), clock);

process.on('disconnect', () => process.exit());
process.on('message', (seconds) => {
  globalThis.gc();
  process.send(process.memoryUsage());
  clock.advance(seconds);
});
