import { BlockList, isIP } from 'node:net';
import type { FastifyRequest } from 'fastify';
import ipaddr from 'ipaddr.js';

/** Some proxies write `192.0.2.1:4711` or `[2001:db8::1]:4711` into `X-Forwarded-For`. */
const withoutPort = (address: string): string =>
  address.replace(/^\[(.*)\](?::\d+)?$|^([^:]*):\d+$/, (_, v6?: string, v4?: string) => v6 ?? v4 ?? '');

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

/** For Fastify's `trustProxy`: whether a hop is among the listed addresses and CIDR ranges. */
export function isListedProxy(ranges: string[]): (hop: string | undefined) => boolean {
  const proxies = new BlockList();
  for (const [address = '', bits] of ranges.map((range) => range.split('/'))) {
    if (bits) proxies.addSubnet(address, Number(bits), familyOf(address));
    else proxies.addAddress(address, familyOf(address));
  }
  return (hop = '') => {
    const address = withoutPort(hop);
    return proxies.check(address, familyOf(address));
  };
}

/** The client's IPv4 address, or its IPv6 /64 network. A connection that has closed has no address. */
export function clientAddressOf({ ip = '' }: FastifyRequest): string {
  const text = withoutPort(ip);
  if (!ipaddr.IPv6.isValid(text)) return text;
  const address = ipaddr.IPv6.parse(text);
  return String(address.isIPv4MappedAddress() ? address.toIPv4Address() : address.parts.slice(0, 4));
}
