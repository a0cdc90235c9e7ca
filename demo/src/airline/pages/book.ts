import { type Form, fieldName, isFilled, MAX_NAME_LENGTH } from '../form.js';
import { type Html, html } from '../html.js';
import { CONCERT, FLIGHTS, type Offer, REQUIREMENTS } from '../offers.js';
import type { Traveller } from '../orders.js';
import { day, route } from './components.js';
import { layout } from './layout.js';

export function flightsPage(form: Form): Html {
  const now = new Date();
  const choices = FLIGHTS.map((flight) => choice(form, flight, now));
  return layout({
    title: titled(form, 'Book a flight'),
    path: '/',
    banner: html`
      <h1>Amsterdam or Accra, tomorrow</h1>
      <p>Fly from Munich, and have your health certificates checked from home. We never see them.</p>`,
    content: bookingForm(form, `Flights on ${day(now)}`, choices, 'Passenger', 'Book flight'),
  });
}

export function concertPage(form: Form): Html {
  const now = new Date();
  const choices = [
    choice(form, CONCERT, now),
    html`<p class="note">The hall has a rule of its own: guests need a booster or a recovery. Two doses or a test
      will get you to Amsterdam, but not in here.</p>`,
  ];
  return layout({
    title: titled(form, 'Book a concert'),
    path: '/concert',
    banner: html`<h1>${CONCERT.title}, live</h1><p>One night only in Amsterdam. Check in from home and skip the queue.</p>`,
    content: bookingForm(form, `Concert on ${day(now)}`, choices, 'Guest', 'Book tickets'),
  });
}

const titled = ({ mistakes }: Form, title: string): string => (mistakes.size ? `Error: ${title}` : title);

function choice(form: Form, offer: Offer, now: Date): Html {
  const { code, price, legs } = offer;
  return html`
    <label class="choice">
      <input type="radio" name="offer" value="${code}" ${code === form.offer && 'checked'} ${flags(form, 'offer')}>
      <span class="stack">${legs.map((leg) => route(offer, leg, now))}</span>
      <span class="price">
        <b>€${price}</b>
        <span>${legs.map(({ requires }) => html`<span class="needs">${REQUIREMENTS[requires].title}</span> `)}</span>
      </span>
    </label>`;
}

const bookingForm = (form: Form, legend: string, choices: Html[], role: string, action: string): Html => html`
  <form class="columns halves" method="post" novalidate>
    <div class="card">
      <fieldset class="stack">
        <legend><h2>${legend}</h2></legend>
        ${choices} ${mistake(form, 'offer')}
      </fieldset>
    </div>
    <div class="card stack">
      <h2>${role}s</h2>
      ${
        form.mistakes.size
          ? html`<p class="note bad" role="alert">Nothing is booked yet. Please correct what is marked.</p>`
          : html`<p class="muted">We have <a href="/samples">sample certificates</a> for this family. To book for
              fewer people, empty a row.</p>`
      }
      ${form.rows.map((traveller, row) => {
        const fields = person(form, `${role} ${row + 1}`, row);
        const isShown = row === 0 || isFilled(traveller);
        return isShown
          ? fields
          : html`<details><summary>Add ${role.toLowerCase()} ${row + 1}</summary>${fields}</details>`;
      })}
      <button class="button">${action}</button>
    </div>
  </form>`;

function person(form: Form, legend: string, row: number): Html {
  function input(field: keyof Traveller, label: string, attributes: Html): Html {
    const name = fieldName(field, row);
    return html`
      <div>
        <label for="${name}">${label}</label>
        <input id="${name}" name="${name}" value="${form.rows[row]?.[field]}" ${attributes} ${flags(form, name)}>
        ${mistake(form, name)}
      </div>`;
  }
  const text = html`maxlength="${MAX_NAME_LENGTH}" autocomplete="off" spellcheck="false"`;
  return html`
    <fieldset class="person">
      <legend>${legend}</legend>
      ${input('givenName', 'Given names', text)}
      ${input('familyName', 'Family name', text)}
      ${input('dateOfBirth', 'Date of birth', html`type="date"`)}
    </fieldset>`;
}

/** Ties a field to its mistake. The browser puts the focus on the first such field. */
const flags = ({ mistakes }: Form, name: string): Html | false =>
  mistakes.has(name) && html`aria-invalid="true" aria-describedby="${name}-mistake" autofocus`;

const mistake = ({ mistakes }: Form, name: string): Html | false =>
  mistakes.has(name) && html`<p class="mistake" id="${name}-mistake">${mistakes.get(name)}</p>`;
