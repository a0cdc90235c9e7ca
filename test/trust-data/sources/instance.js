// An instance of its own process, for tests that kill one: `node instance.js CONFIG-AS-JSON`.
import pino from 'pino';
import { openTrustData } from '#trust-data/sources/trust-data';

openTrustData(JSON.parse(process.argv[2]), { refresh: true, log: pino() });
process.on('disconnect', () => process.exit());
