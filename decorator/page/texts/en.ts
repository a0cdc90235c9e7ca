import { en as common } from '#ui/texts/en';

const notice = (title: string, advice: string) => [title, advice] as const;
const verdict = (title: string, advice: (provider: string) => string) => [title, advice] as const;

export const en = {
  ...common,
  heading: 'Health certificate check',
  steps: ['Certificate', 'Consent', 'Result'],
  promise: 'Your certificate is read and encrypted on this device. Only the validation service can open it.',
  privacyNotice: 'Privacy notice',
  tryAgain: 'Try again',
  tryAnother: 'Try another certificate',
  returnTo: (provider: string) => `Back to ${provider}`,
  start: {
    title: 'Add your certificate',
    intro: 'Use the PDF or a picture of the QR code on your vaccination, test or recovery certificate.',
    appTitle: 'Or use your wallet app',
    appIntro: 'Scan this code with the app. The result appears here by itself.',
    qrCode: 'QR code for your wallet app',
    openApp: 'Open the app here',
  },
  consent: {
    count: (step: number) => `Consent ${step} of 2`,
    startTitle: 'Share your booking details?',
    bookingGoes: (provider: string) =>
      `${provider} prepares your name, date of birth and trip details for a separate validation service.`,
    certificateStays: 'Your certificate is not sent yet. We ask you again before it is.',
    providerSays: (provider: string) => `From ${provider}`,
    serviceTitle: 'Who should check your certificate?',
    sendTitle: 'Send this certificate?',
    several: 'We found several certificates. Only the one you select is sent.',
    born: (date: string) => `Born ${date}`,
    unreadable: 'Unreadable certificate',
    otherVaccination: 'Other vaccination',
    noProof: 'No vaccination',
    serviceGets: (service: string) =>
      `${service} gets the whole certificate, encrypted, and checks it against your booking.`,
    providerGets: (provider: string) => `${provider} learns only the result: not the certificate, and not the reasons.`,
    agree: 'I agree',
    another: 'Choose another certificate',
    decline: 'Decline',
    declineHint: 'Declining cancels this online check.',
  },
  conditions: {
    title: 'What it is checked against',
    traveller: 'Traveller',
    accepted: 'Accepted',
    departure: 'Departure',
    destination: 'Destination',
    clock: 'Judged as of',
    categories: 'Categories',
    mode: 'Limited check',
    cryptographic: 'Signature, validity and holder only. The destination’s entry rules are not checked.',
    structure:
      'Only whether it is the expected certificate and well formed. Its signature, its holder and the entry rules are not checked.',
  },
  warnings: {
    otherPerson: (traveller: string) =>
      `This looks like someone else’s certificate, and is unlikely to be accepted. The booking is for ${traveller}.`,
    wrongType: (types: string) => `This type of certificate is not accepted for this booking. Accepted: ${types}.`,
    unreadable: 'This certificate looks damaged or incomplete, and is unlikely to be accepted. Try the original file.',
  },
  busy: {
    loading: 'Loading your booking…',
    connecting: 'Contacting the validation service…',
    checking: 'Checking your certificate…',
    cancelling: 'Cancelling…',
  },
  verdicts: {
    OK: verdict(
      'Certificate accepted',
      (provider: string) => `You are all set: ${provider} gets the result automatically.`,
    ),
    CHK: verdict(
      'Manual check needed',
      (provider: string) =>
        `We could not confirm it online. Try another certificate, or show your documents to the staff of ${provider}.`,
    ),
    NOK: verdict(
      'Certificate not accepted',
      (provider: string) => `It is not valid for this booking. Try another certificate, or contact ${provider}.`,
    ),
  },
  reasonsElsewhere: 'The reasons are not kept. They are shown only in the app or window that sent the certificate.',
  party: {
    stages: {
      start: () =>
        notice(
          'Add everyone’s certificates',
          'Choose all files at once. One PDF may hold the whole party’s certificates.',
        ),
      more: (provider: string) =>
        notice(
          'Not everyone is ready yet',
          `Add what is still needed, or show your documents to the staff of ${provider}.`,
        ),
      staff: (provider: string) =>
        notice(
          'Please see the staff',
          `The staff of ${provider} have refused a certificate. Only they can change that.`,
        ),
      cleared: (provider: string) =>
        notice('Everyone is ready to travel', `You are all set: ${provider} gets the results automatically.`),
    },
    states: {
      waiting: 'Certificate needed',
      declined: 'Declined. You can still send a certificate',
      'not-required': 'No certificate needed',
      OK: 'Accepted',
      CHK: 'Manual check needed',
      NOK: 'Not accepted',
      staffAccepted: 'Accepted by staff',
      staffRefused: 'Refused by staff',
    },
    travellers: 'Travellers',
    found: 'Certificates found',
    useFor: 'Use for',
    nobody: 'Nobody: do not send',
    noneFor: (names: string) => `No certificate yet for: ${names}. You can add more afterwards.`,
    otherFiles: 'Choose other files',
    sendTitle: 'Send these certificates?',
    sendNothing: 'Send nothing',
    stillNeeded: (types: string) => `Nothing is sent for this check. It needs one of: ${types}.`,
    declineHint: 'If you decline, nothing is sent. You can come back later.',
    declined: 'Nothing was sent. Add the certificates whenever you like, or show them to the staff in person.',
    useApp: 'Use a wallet app',
    appTitle: (name: string) => `Wallet app of ${name}`,
    appNeeds:
      'Many apps offer a certificate only if the booking has every given name and the date of birth, exactly as on the certificate. If yours offers none, go back and add the file.',
  },
  notices: {
    incomplete: notice('This link is incomplete', 'Go back to your booking and open the certificate check from there.'),
    expired: notice('This link has expired', 'Go back to your booking and start the certificate check again.'),
    closed: notice(
      'This check has ended',
      'It was cancelled or has expired. Go back to your booking to start a new one.',
    ),
    cancelled: notice(
      'Check cancelled',
      'This certificate was not sent. Show it to the staff in person, or go back to your booking to start again.',
    ),
    notCancelled: notice(
      'Not cancelled yet',
      'This certificate was not sent, but your cancellation did not get through. Check your connection and try again.',
    ),
    unavailable: notice(
      'The service is not available',
      'Check your connection and try again in a few minutes. You can also show your certificate to the staff in person.',
    ),
    interrupted: notice(
      'The check was interrupted',
      'It took too long, or was started again somewhere else. Please try again.',
    ),
    unsafe: notice(
      'We stopped for your safety',
      'The service’s answer could not be verified. Check your device’s date and time and try again, or show your certificate to the staff.',
    ),
    tooManyAttempts: notice(
      'Too many attempts',
      'Go back to your booking to start a new check, or show your certificate to the staff in person.',
    ),
  },
};

/** Every language has all that English has. */
export type Texts = typeof en;
