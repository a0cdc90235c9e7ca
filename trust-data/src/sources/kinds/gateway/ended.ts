import { isObject } from '#shared/json';
import { parseJson } from '#shared/parse-json';
import { parseTime } from '#shared/protocol/time';
import { openCms } from './cms.js';

/**
 * Whether a rule or batch says that its time is over, whoever signed it. The gateway goes on listing such items after
 * their country has replaced its upload certificate. They stop nobody, so they must not fail their source.
 */
export function hasEnded(cms: string, member: 'ValidTo' | 'expires'): boolean {
  try {
    const json = parseJson(openCms(cms).content);
    const end = isObject(json) ? parseTime(String(json[member])) : undefined;
    return end !== undefined && end < Date.now() / 1000;
  } catch {
    return false;
  }
}
