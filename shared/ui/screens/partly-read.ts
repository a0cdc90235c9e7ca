import type { Question } from '../card.js';
import { actions, button, callout, column } from '../components.js';

/** Says that something beside the certificates could not be read. Gives whether to go on with those that could. */
export const partlyRead: Question<boolean> = (answer) => ({
  step: 0,
  draw: ({ t, title }) => [
    column(
      title(t.partlyRead.title),
      callout('doubt', t.partlyRead.advice),
      actions(
        button('primary', () => answer(true), t.continue),
        button('quiet', () => answer(false), t.back),
      ),
    ),
  ],
});
