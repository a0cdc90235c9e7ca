import { type Html, html } from '../html.js';
import { layout } from './layout.js';

const NOTICES = {
  notFound: [
    'We cannot find that page',
    'If it was a booking, it has been forgotten: the demo keeps them only in memory.',
  ],
  unreadable: ['We could not read that request', 'Go back, shorten what you entered, and try again.'],
  unavailable: ['Check-in is not available', 'Nothing is lost. Please try again in a moment.'],
} as const;

export function noticePage(notice: keyof typeof NOTICES): Html {
  const [title, advice] = NOTICES[notice];
  return layout({
    title,
    banner: html`<h1>${title}</h1>`,
    content: html`<div class="card stack prose"><p>${advice}</p><a href="/">Book a flight</a></div>`,
  });
}

export const privacyPage = (): Html =>
  layout({
    title: 'Privacy notice',
    banner: html`<h1>Privacy notice</h1><p>Who learns what when you check in.</p>`,
    content: html`
      <div class="card stack prose">
        <h2>The airline</h2>
        <p>We know the name, date of birth and trip that you booked with. Of the check we learn the verdict, with a
          signed confirmation, and no reason.</p>
        <h2>The validation service</h2>
        <p>Your certificate is encrypted on your device and goes straight to the service, which compares it with your
          booking and keeps none of it. Only you are told the reasons.</p>
        <h2>The desk</h2>
        <p>If you show your certificate at the desk, our staff see it. We record only what they decide.</p>
        <h2>This demo</h2>
        <p>All of it runs on this computer. It sets no cookie, and forgets your booking when it stops.</p>
      </div>`,
  });
