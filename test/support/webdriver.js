// Firefox and WebKitGTK as a system installs them. Playwright drives only its own builds of these, so this speaks WebDriver.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { scratch, until } from './command.js';
import { firefox } from './needs.js';
import { freePort } from './ports.js';

const ELEMENT_KEY = 'element-6066-11e4-a52e-4f735466cecf';

/** geckodriver itself switches off updates, telemetry and most other background traffic. */
const FIREFOX_PREFERENCES = {
  'intl.accept_languages': 'en-GB',
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.proxy.allow_bypass': false,
  'network.proxy.failover_direct': false,
  'network.trr.mode': 5,
  'dom.push.connection.enabled': false,
  'dom.ipc.processPrelaunch.enabled': false,
  'media.gmp-manager.updateEnabled': false,
};

export const launchFirefox = (t) =>
  launch(t, 'geckodriver', ['--websocket-port=0'], {
    capabilities: { 'moz:firefoxOptions': { binary: firefox, args: ['-headless'], prefs: FIREFOX_PREFERENCES } },
  });

/** WebKitGTK cannot run without a display. */
export async function launchWebKit(t) {
  const display = start(t, 'Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x1400x24']);
  const [number] = await once(display.stdout, 'data');
  return launch(t, 'WebKitWebDriver', [], {
    env: { DISPLAY: `:${Number(number)}`, WEBKIT_DISABLE_COMPOSITING_MODE: '1', NO_AT_BRIDGE: '1' },
  });
}

/** In a process group of its own, so that a driver's browser ends with it. */
function start(t, program, args, env) {
  const child = spawn(program, args, { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  const exited = once(child, 'exit');
  const end = () => child.exitCode ?? child.signalCode ?? process.kill(-child.pid);
  process.prependOnceListener('exit', end);
  t.teardown(() => end() && exited);
  return child;
}

/** Keeps a browser on loopback: every other address goes to a proxy that hangs up. */
async function closedProxy(t) {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close());
  const address = `127.0.0.1:${server.address().port}`;
  return { proxyType: 'manual', httpProxy: address, sslProxy: address, noProxy: ['127.0.0.1'] };
}

async function launch(t, driver, args, { env, capabilities }) {
  const [port, proxy, home] = [await freePort(), await closedProxy(t), scratch()];
  const fresh = { PATH: process.env.PATH, HOME: home, TMPDIR: home, LANG: 'C.UTF-8', ...env };
  start(t, driver, [`--port=${port}`, ...args], fresh).stdout.resume();

  async function call(route, body, method = body ? 'POST' : 'GET') {
    const response = await fetch(`http://127.0.0.1:${port}${route}`, {
      method,
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(60_000),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${route}: ${value.error}: ${value.message}`);
    return value;
  }
  await until(driver, () => call('/status'));
  const { sessionId } = await call('/session', { capabilities: { alwaysMatch: { proxy, ...capabilities } } });
  t.teardown(() => call(`/session/${sessionId}`, undefined, 'DELETE'));
  return userOf((route, body) => call(`/session/${sessionId}${route}`, body));
}

/** Runs in the page. The card lies in a shadow tree. */
function findInCard(selector, text) {
  const root = [...document.querySelectorAll('*')].find((host) => host.shadowRoot)?.shadowRoot;
  return [...(root?.querySelectorAll(selector) ?? [])].find((one) => one.textContent.includes(text));
}

function userOf(command) {
  const evaluate = (script, ...args) => command('/execute/sync', { script: `return (${script})(...arguments)`, args });

  async function find(selector, text = '') {
    try {
      return await until(`${selector} ${text}`, () => evaluate(findInCard, selector, text));
    } catch (error) {
      const shown = await evaluate((card) => card?.textContent, await evaluate(findInCard, '.card', ''));
      throw new Error(`${error.message}; the card says: ${shown}`, { cause: error });
    }
  }
  const act = async (element, action, body = {}) => command(`/element/${(await element)[ELEMENT_KEY]}/${action}`, body);

  return {
    evaluate,
    find,
    sees: (title) => find('.title', title),
    press: (name) => act(find('button', name), 'click'),
    /** Two links may differ in their fragment only, which alone would load nothing. */
    async visit(url) {
      await command('/url', { url: 'about:blank' });
      await command('/url', { url });
    },
    choose(files) {
      const folder = scratch();
      for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content);
      const paths = Object.keys(files).map((name) => path.join(folder, name));
      return act(find('input[type=file]'), 'value', { text: paths.join('\n') });
    },
  };
}
