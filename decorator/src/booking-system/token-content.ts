// A booking as the booking systems that were built for the EU's decorator describe it.
import { Type } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';
import { BookingRequest } from '#shared/protocol/booking-api';
import { MODE_NAMES, Mode, nullable } from '#shared/protocol/conditions';
import { explain } from '#shared/protocol/explain';
import { Problem } from '#shared/protocol/problem';
import { InvalidField, type Order, toOrder } from '../bookings/request.js';

const text = nullable(Type.String({ maxLength: 120 }));
const { accept, categories, language, hash } = BookingRequest.properties;

const TokenContent = Type.Object({
  passengers: Type.Array(Type.Object({ forename: text, lastname: text, birthDate: text }), { minItems: 1 }),
  flightInfo: Type.Object({
    coa: Type.String(),
    cod: text,
    roa: text,
    rod: text,
    departureTime: text,
    arrivalTime: Type.String(),
    type: nullable(Type.Enum(Mode)),
    categories,
    lang: language,
    conditionTypes: accept,
    hash,
  }),
});

/** What the booking system calls the fields of our own request. */
const THEIR_NAMES: Record<string, string> = {
  traveller: 'passengers[0]',
  'traveller.familyName': 'passengers[0].lastname',
  'traveller.givenName': 'passengers[0].forename',
  'traveller.dateOfBirth': 'passengers[0].birthDate',
  'trip.from': 'flightInfo.cod or rod',
  'trip.to': 'flightInfo.coa or roa',
  'trip.departure': 'flightInfo.departureTime',
  'trip.arrival': 'flightInfo.arrivalTime',
  accept: 'flightInfo.conditionTypes',
  language: 'flightInfo.lang',
};

const invalid = (detail?: string): Problem =>
  new Problem('invalid-booking', `In the booking system's answer, ${detail}`);

export function readTokenContent(json: string): Order {
  try {
    return toOrder(toRequest(JSON.parse(json.trim())));
  } catch (error) {
    if (error instanceof SyntaxError) throw invalid('the body: is not valid JSON');
    if (!(error instanceof InvalidField)) throw error;
    throw invalid(`${THEIR_NAMES[error.field] ?? `flightInfo.${error.field}`}: ${error.why}`);
  }
}

function toRequest(content: unknown): BookingRequest {
  if (!Value.Check(TokenContent, content)) throw invalid(explain(TokenContent, content, 'the body'));
  const [first] = content.passengers;
  const flight = content.flightInfo;
  return {
    traveller: { familyName: first?.lastname, givenName: first?.forename, dateOfBirth: toIsoDate(first?.birthDate) },
    trip: {
      from: flight.cod && placeOf(flight.cod, flight.rod),
      to: placeOf(flight.coa, flight.roa),
      departure: flight.departureTime,
      arrival: flight.arrivalTime,
    },
    // The EU's decorator takes an empty list to mean every type.
    accept: flight.conditionTypes?.length ? flight.conditionTypes : undefined,
    categories: flight.categories,
    language: flight.lang,
    mode: MODE_NAMES[flight.type ?? Mode.full],
    hash: flight.hash,
  };
}

/** The EU's booking backend writes `MM-dd-yyyy`. */
const toIsoDate = (date: string | null | undefined): string | undefined =>
  date?.trim().replace(/^(\d\d-\d\d)-(\d{4})$/, '$2-$1');

/** The region may come with its country or without. */
function placeOf(country: string, region: string | null | undefined): string {
  const code = region?.trim().toUpperCase().replace(`${country.trim().toUpperCase()}-`, '');
  return code ? `${country.trim()}-${code}` : country;
}
