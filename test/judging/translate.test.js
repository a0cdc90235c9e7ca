import t from 'tap';
import { LANGUAGES } from '#judging/checks/details/index';
import { translate } from '#judging/checks/details/translate';

const [en, de, fr] = ['en', 'de', 'fr'].map((language) => LANGUAGES.get(language));

t.test('every sentence of every language becomes its English twin', async (t) => {
  const wrong = [...LANGUAGES].flatMap(([language, details]) =>
    Object.entries(details).flatMap(([group, sentences]) =>
      Object.entries(sentences)
        .filter(([name, sentence]) => translate(sentence, 'en') !== en[group][name])
        .map(([name]) => `${language} ${group}.${name}`),
    ),
  );
  t.strictSame(wrong, []);
});

t.test("several sentences and a format's name are translated, and other texts are not", async (t) => {
  const both = ({ implausible }) => `${implausible.emptyMember} ${implausible.doseNumber}`;
  t.equal(translate(both(de), 'fr'), both(fr));
  const named = ({ unjudged }) => unjudged.format.replace('{name}', 'DIVOC');
  t.equal(translate(named(en), 'de'), named(de));
  t.equal(translate(`${en.failed.EXPIRED} So says a rule.`, 'de'), undefined);
  t.equal(translate('', 'de'), undefined);
});
