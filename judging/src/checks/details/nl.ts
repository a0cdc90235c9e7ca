import type { Details } from './en.js';

export const nl: Details = {
  failed: {
    PREFIX: 'Dit is niet de QR-code van een gezondheidscertificaat dat we kunnen controleren.',
    BASE45: 'De QR-code is beschadigd of onvolledig. Scan de code opnieuw.',
    COMPRESSION: 'De inhoud van de QR-code kan niet worden uitgepakt. Scan de code opnieuw.',
    COSE: 'De QR-code bevat geen ondertekend certificaat.',
    JWS: 'De Health Card is beschadigd of onvolledig. Scan deze opnieuw.',
    KID: 'Het certificaat is ondertekend door een instantie die hier niet wordt erkend.',
    SIGNATURE: 'De handtekening van het certificaat is ongeldig.',
    CBOR: 'De inhoud van het certificaat is onleesbaar. Vraag de uitgevende instantie om een nieuw certificaat.',
    SCHEMA:
      'De gegevens in het certificaat zijn onvolledig of onjuist opgebouwd. Vraag de uitgevende instantie om een nieuw certificaat.',
    HASH: 'Dit is niet het certificaat dat voor deze controle is aangekondigd.',
    VALUESET: 'Het certificaat gebruikt een code die niet op de officiële lijsten staat.',
    WRONGCERT: 'Dit soort certificaat wordt voor deze boeking niet geaccepteerd.',
    NOTVALIDYET: 'Het certificaat is nog niet geldig op het tijdstip waarvoor het is gecontroleerd.',
    EXPIRED: 'Het certificaat is verlopen op het tijdstip waarvoor het is gecontroleerd.',
    NOTYETVALIDONDATE: 'Het certificaat wordt pas geldig na het begin van uw reis of evenement.',
    EXPIREDONDATE: 'De geldigheid van het certificaat eindigt vóór het einde van uw reis of evenement.',
    EXPIREDONCLOCK:
      'De ondertekeningssleutel van de uitgevende instantie is op het gecontroleerde tijdstip niet geldig. Vraag een nieuw certificaat aan.',
    KEYUSAGE: 'De uitgevende instantie mag dit soort certificaat niet ondertekenen.',
    FNTNOMATCH: 'De achternaam op het certificaat is niet die van de boeking.',
    GNTNOTMATCH: 'De voornaam op het certificaat is niet die van de boeking.',
    DOBNOMATCH: 'De geboortedatum op het certificaat is niet die van de boeking.',
    REVOKED: 'Het certificaat is door de uitgevende instantie ingetrokken.',
    TESTPOSITIVE: 'De testuitslag is positief.',
    INCOMPLETE:
      'Sommige regels of intrekkingen die voor dit certificaat gelden, konden niet worden geladen. Laat het door het personeel controleren.',
    STALE:
      'Onze lijsten met instanties, regels of intrekkingen zijn verouderd. Laat het certificaat door het personeel controleren.',
  },
  doubtful: {
    WRONGCERT:
      'We konden niet vaststellen of het vaccin beschermt tegen een ziekte waar deze boeking om vraagt. Laat het certificaat door het personeel controleren.',
    NOTYETVALIDONDATE:
      'Uit de datums op het certificaat blijkt niet of de vaccinatie al geldt voor uw reis. Laat het door het personeel controleren.',
    EXPIREDONDATE:
      'Uit de datums op het certificaat blijkt niet of de vaccinatie nog geldt voor uw reis. Laat het door het personeel controleren.',
    EXPIREDONCLOCK:
      'De vaccinatie geldt levenslang, maar de ondertekeningssleutel van de instantie is verlopen. Laat het certificaat door het personeel controleren.',
    FNTNOMATCH: 'De achternaam komt niet volledig overeen met de boeking. Toon uw identiteitsbewijs aan het personeel.',
    GNTNOTMATCH: 'De voornaam komt niet volledig overeen met de boeking. Toon uw identiteitsbewijs aan het personeel.',
    DOBNOMATCH:
      'De geboortedatum is onvolledig op het certificaat of in de boeking. Toon uw identiteitsbewijs aan het personeel.',
    REVOKED: 'We konden niet uitsluiten dat het certificaat is ingetrokken. Laat het door het personeel controleren.',
    TESTPOSITIVE:
      'Het certificaat vermeldt niet of de testuitslag negatief of positief is. Laat het door het personeel controleren.',
  },
  unjudged: {
    format: 'Deze code heeft het formaat {name}, dat we niet controleren. Toon de code aan het personeel.',
    link: 'Deze code is alleen een link naar gezondheidsgegevens, en we volgen geen links. Gebruik het certificaat zelf.',
    medication: 'Deze code is een medicatielijst en geen vaccinatiebewijs.',
    chunk: 'Dit is slechts een deel van een SMART Health Card. Scan alle QR-codes ervan samen.',
  },
  implausible: {
    emptyMember: 'Een verplicht gegeven in het certificaat is leeg.',
    doseNumber: 'Het certificaat vermeldt een onmogelijk aantal doses.',
    otherDisease: 'Het certificaat gaat niet over COVID-19.',
    sampledAfterIssue: 'Het certificaat is meer dan een dag vóór de monsterafname afgegeven.',
    earlyRecovery: 'Het herstelcertificaat wordt gebruikt vóór de elfde dag na de positieve test.',
    unlistedDevice: 'Het certificaat vermeldt geen sneltest die op de lijst van erkende tests staat.',
    withdrawnDevice: 'Het certificaat vermeldt een sneltest die al van de lijst van erkende tests was geschrapt.',
  },
  rules: {
    noneForDestination:
      'We kennen voor dit certificaat geen regels op uw bestemming. Laat het door het personeel controleren.',
    noneForCategory:
      'De aanbieder heeft in de categorie van uw boeking geen regels voor dit certificaat. Laat het door het personeel controleren.',
    tooCostly:
      'De regels van de aanbieder voor uw boeking zijn te ingewikkeld om op het certificaat toe te passen. Laat het door het personeel controleren.',
    undescribed: 'Het certificaat moet aan een toegangsvoorwaarde voldoen.',
  },
};
