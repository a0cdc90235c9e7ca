// The service words a verdict's reasons in one language. Its own sentences are fixed, so the page can translate them.
import type { CheckResult } from '#shared/protocol/results';
import { h } from '#ui/dom';

interface Reason {
  text: string;
  /** Set if the text could not be translated, as with a rule's description, which its author wrote. */
  language?: string;
}

/** Gives the sentences for some checks that did not pass, in a language of the page. */
export type Explain = (findings: readonly CheckResult[], language: string) => Reason[];

/** `asked` is the language that the service was asked for. Without the tables, the reasons stay in that language. */
export async function loadExplain(asked: string): Promise<Explain> {
  const tables = await import('#judging/checks/details/translate').catch(() => undefined);
  return (findings, language) =>
    findings.map(({ details, identifier }) => {
      const text = tables?.translate(details, language);
      return text ? { text } : { text: details || identifier, language: asked };
    });
}

export function reasonList(reasons: Reason[]): HTMLElement {
  const distinct = new Map(reasons.map((reason) => [reason.text, reason]));
  const items = [...distinct.values()].map(({ text, language }) => h('li', language ? { lang: language } : null, text));
  return h('ul.reasons', null, ...items);
}
