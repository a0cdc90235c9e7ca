/** The text for a language tag such as `de-AT`: its own, else its language's, else the English one, else the first. */
export function consentIn(language: string, consents: Record<string, string>): string {
  const texts = new Map(Object.entries(consents).map(([tag, text]) => [tag.toLowerCase(), text]));
  const [tag, [first = '']] = [language.toLowerCase(), texts.values()];
  const base = tag.replace(/-.*/, '');
  const regional = [...texts].find(([other]) => other.startsWith(`${base}-`))?.[1];
  return texts.get(tag) ?? texts.get(base) ?? regional ?? texts.get('en') ?? first;
}
