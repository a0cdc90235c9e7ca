// `test/run.js` loads this into every Node process. Most of those end within seconds, and would spend much of that
// time on starting. Later versions of Node have other flags, and complain of these.
const v8 = require('node:v8');

if (process.versions.node.startsWith('20.')) {
  // Only code that stays busy repays being optimised.
  v8.setFlagsFromString('--interrupt-budget=1000000 --wasm-tiering-budget=200000000');
  // Loading modules makes much garbage, and other tests have the other cores.
  v8.setFlagsFromString('--semi-space-growth-factor=16 --no-parallel-scavenge');
}
