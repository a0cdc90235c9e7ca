import { InputError } from '#shared/errors';
import type { Entry, Format } from '../format.js';
import { jsonOrUndefined, membersOf } from '../members.js';
import { isSignedBy, spellingsOf, unsigned, wronglySigned } from '../signatures.js';
import { gatewayEntries } from './gateway.js';

const SIGNATURE_LINE = /^[A-Za-z0-9+/=]+[ \t]*[\r\n]+(?=\s*\{)/;

function entriesOf(json: unknown): Entry[] {
  if (json === undefined) throw new InputError('the trust list is damaged or cut short');
  return gatewayEntries(membersOf(json).certificates);
}

/** A line with a signature, which copies often lack, then `{certificates}` with the gateway's items. */
export const germany: Format = {
  name: "Germany's list",
  matches: ({ text, json }) => SIGNATURE_LINE.test(text) || 'certificates' in membersOf(json),
  entries: ({ text, json }) => entriesOf(json ?? jsonOrUndefined(text.replace(SIGNATURE_LINE, ''))),
  signedContents({ text }, { key }) {
    const [line] = SIGNATURE_LINE.exec(text) ?? [];
    if (!line) throw unsigned();
    const body = text.slice(line.length);
    const signature = Buffer.from(line, 'base64');
    if (!spellingsOf(body).some((spelling) => isSignedBy(key, spelling, signature))) throw wronglySigned();
    return { entries: entriesOf(jsonOrUndefined(body)) };
  },
};
