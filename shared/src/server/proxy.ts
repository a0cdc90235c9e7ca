import { Agent, type buildConnector, type Dispatcher, EnvHttpProxyAgent, Pool } from 'undici';
import { InputError } from '../errors.js';

const VARIABLES = ['https_proxy', 'HTTPS_PROXY', 'http_proxy', 'HTTP_PROXY'];
const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

/** Outbound connections, through the proxy that HTTPS_PROXY, HTTP_PROXY and NO_PROXY give. */
export function openDispatcher(connect: buildConnector.BuildOptions, timeoutMs: number): Dispatcher {
  const variables = VARIABLES.filter((name) => process.env[name]);
  // Choosing a route costs time on every call, so it is skipped when there is no proxy.
  if (!variables.length) return new Agent({ connect });
  try {
    return new EnvHttpProxyAgent({
      connect,
      noProxy: directHosts(variables),
      // Most proxies tunnel only to port 443, so plain HTTP is forwarded instead.
      proxyTunnel: false,
      // A request's own time-out does not cover the proxy's answer to CONNECT.
      clientFactory: (origin, options) => new Pool(origin, { ...options, headersTimeout: timeoutMs }),
    });
  } catch {
    // The library's error may quote the URL, and with it a password.
    throw new InputError(`${variables.join(' or ')}: expected a URL such as http://proxy.example:3128`);
  }
}

/** A proxy on another machine cannot reach this one's loopback, and must not see the plain HTTP that is meant for it. */
function directHosts(variables: string[]): string {
  const listed = process.env.no_proxy ?? process.env.NO_PROXY ?? '';
  const isLocal = variables.every((name) => LOOPBACK.includes(URL.parse(process.env[name] ?? '')?.hostname ?? ''));
  return isLocal || listed === '*' ? listed : [listed, ...LOOPBACK].join();
}
