const notice = (title: string, advice: string) => [title, advice] as const;
const verdict = (title: string, advice: (provider: string) => string) => [title, advice] as const;

export const en = {
  code: 'en',
  locale: 'en-GB',
  name: 'English',
  language: 'Language',
  heading: 'COVID certificate check',
  steps: ['Certificate', 'Consent', 'Result'],
  promise: 'Your certificate is read and encrypted on this device. Only the validation service can open it.',
  privacyNotice: 'Privacy notice',
  continue: 'Continue',
  back: 'Back',
  tryAgain: 'Try again',
  tryAnother: 'Try another certificate',
  returnTo: (provider: string) => `Back to ${provider}`,
  start: {
    title: 'Add your certificate',
    intro: 'Use the PDF or a picture of the QR code on your EU Digital COVID Certificate.',
    chooseFile: 'Choose a file',
    dropHint: 'or drop it here: a PDF, picture or wallet pass',
    camera: 'Use the camera',
    paste: 'Paste text',
    appTitle: 'Or use your wallet app',
    appIntro: 'Scan this code with the app. The result appears here by itself.',
    qrCode: 'QR code for your wallet app',
    openApp: 'Open the app here',
  },
  paste: {
    title: 'Paste your certificate',
    label: 'The text of its QR code, which starts with HC1:',
  },
  password: {
    title: 'Enter the PDF’s password',
    intro: 'This PDF is locked. Its sender can tell you the password. The password stays on this device.',
    label: 'Password',
    wrong: 'That password does not open the PDF. Please try again.',
  },
  partlyRead: {
    title: 'Not everything could be read',
    advice:
      'We found a certificate, but another code or file could not be read. If you need that one, go back and choose a sharper picture or the original PDF.',
  },
  camera: {
    title: 'Scan your certificate',
    hint: 'Hold its QR code inside the frame. No picture leaves this device.',
    otherCode: 'That code is not a COVID certificate. Show the one on your certificate.',
  },
  problems: {
    noCode: 'We found no QR code in that file. Try a sharper picture that shows the whole code, or the original PDF.',
    otherCode:
      'That file holds a code, but not a COVID certificate. Choose the file with your vaccination, test or recovery certificate.',
    notCertificateText:
      'That text is not a COVID certificate. Paste all of it, starting with HC1:, or choose a file instead.',
    tooLarge: 'That file is too large. Take a screenshot of the QR code and choose that instead.',
    locked: 'That PDF is locked with a password. Open it, take a screenshot of the QR code and choose that instead.',
    unreadable: 'We cannot open that file. Choose a PDF or a picture, such as a screenshot of the QR code.',
    noReader:
      'The QR code reader could not be loaded. Check your connection and reload the page, or use your wallet app.',
    cameraRefused: 'This page may not use the camera. Allow it in your browser’s settings, or choose a file instead.',
    noCamera: 'No camera is available. Close other apps that use it, or choose a file instead.',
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
  types: {
    v: 'Vaccination',
    r: 'Recovery',
    t: 'Test',
    tp: 'PCR test',
    tr: 'Rapid antigen test',
  },
  busy: {
    loading: 'Loading your booking…',
    reading: 'Looking for the QR code…',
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
  phases: {
    TechnicalVerification: 'Technical check',
    IssuerInvalidation: 'Issuer’s rules',
    DestinationAcceptance: 'Destination’s rules',
    TravellerAcceptance: 'Rules for travellers',
  },
  states: {
    passed: 'Passed',
    open: 'To be checked',
    failed: 'Failed',
    skipped: 'Not checked',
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
