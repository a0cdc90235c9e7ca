import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { MAIN, scratch, until } from '../support/command.js';

/** Starts the command with a temporary folder of its own. `serving()` gives what it prints once the site is up. */
export function launchDemo(t, args = ['--port', '0'], env = {}) {
  const tmp = scratch();
  const child = spawn(process.execPath, [MAIN, 'demo', ...args], { env: { ...process.env, ...env, TMPDIR: tmp } });
  const demo = { child, tmp, stdout: '', stderr: '', exited: once(child, 'close').then(([code]) => code), serving };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (demo[name] += text));
  t.teardown(() => child.kill() && demo.exited);

  async function serving() {
    await until('demo', () => demo.stdout.includes('Ctrl-C') || child.exitCode !== null, 120);
    if (child.exitCode !== null) throw new Error(`the demo exited: ${demo.stdout}${demo.stderr}`);
    const after = (label) => new RegExp(`${label} +([\\w:/.-]+)`).exec(demo.stdout.split('as expected')[1])[1];
    return { site: after('Demo airline'), D: after('Decorator'), V: after('service'), apiKey: after('API key:?') };
  }
  return demo;
}
