// `test/run.js` loads this into every Node process. Most of those end within seconds, so V8 is told to optimise only
// code that stays busy: by default it spends a fifth of their CPU time on compiling that is never repaid.
// Later versions of Node have other flags, and complain of these.
if (process.versions.node.startsWith('20.')) {
  require('node:v8').setFlagsFromString('--interrupt-budget=1000000 --wasm-tiering-budget=200000000');
}
