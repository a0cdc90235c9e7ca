import type { Question } from '../card.js';
import { actions, button, callout, column } from '../components.js';
import { h } from '../dom.js';

/** Asks for a locked PDF's password. Gives nothing if the user goes back. */
export const password =
  (wasWrong: boolean): Question<string | undefined> =>
  (answer) => {
    const field = h('input', { type: 'password', autocomplete: 'off' });
    field.onkeydown = ({ key }) => {
      if (key === 'Enter') answer(field.value);
    };
    return {
      step: 0,
      draw: ({ t, title }) => [
        column(
          title(t.password.title),
          h('p.muted', null, t.password.intro),
          wasWrong && callout('bad', t.password.wrong),
          h('label.field', null, h('span.muted', null, t.password.label), field),
          actions(
            button('primary', () => answer(field.value), t.continue),
            button('quiet', () => answer(undefined), t.back),
          ),
        ),
      ],
    };
  };
