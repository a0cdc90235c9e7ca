// `npm run bench [-- PART…]`. Everything is bounded and on loopback. docs/performance.md has the method.
import { cpus, loadavg } from 'node:os';

const PARTS = ['cpu', 'rate', 'offline', 'formats', 'memory', 'scale', 'waiting', 'trips', 'desk'];

const asked = process.argv.slice(2);
if (asked.some((part) => !PARTS.includes(part))) {
  console.error(`The parts are ${PARTS.join(', ')}.`);
  process.exit(2);
}
process.once('SIGINT', () => process.exit(130));

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, load average ${loadavg()[0].toFixed(1)}`);
for (const part of asked.length ? asked : PARTS) await (await import(`./check-in/${part}.js`)).run();
process.exit(0);
