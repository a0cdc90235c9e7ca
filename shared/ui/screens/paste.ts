import type { Question } from '../card.js';
import { actions, button, column } from '../components.js';
import { h } from '../dom.js';

export const paste: Question<string | undefined> = (answer) => {
  // With spell checking on, some browsers would send the text to their makers.
  const field = h('textarea', { rows: 7, spellcheck: false, autocomplete: 'off', placeholder: 'HC1:…' });
  return {
    step: 0,
    draw: ({ t, title }) => [
      column(
        title(t.paste.title),
        h('label.field', null, h('span.muted', null, t.paste.label), field),
        actions(
          button('primary', () => answer(field.value), t.continue),
          button('quiet', () => answer(undefined), t.back),
        ),
      ),
    ],
  };
};
