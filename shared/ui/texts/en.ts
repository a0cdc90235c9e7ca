import { forEachUnjudgedFormat } from '#certificates/unjudged';

export const en = {
  code: 'en',
  locale: 'en-GB',
  name: 'English',
  language: 'Language',
  continue: 'Continue',
  back: 'Back',
  reading: 'Looking for the QR code…',
  sources: {
    chooseFile: 'Choose a file',
    dropHint: 'or drop it here: a PDF, picture or wallet pass',
    camera: 'Use the camera',
    paste: 'Paste text',
  },
  paste: {
    title: 'Paste your certificate',
    label: 'The text of its QR code, which starts with HC1: or shc:/',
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
    otherCode: 'That code is not a health certificate. Show the one on your certificate.',
    nextChunk: 'This card has several QR codes. Now show the next one.',
  },
  problems: {
    noCode: 'We found no QR code in that file. Try a sharper picture that shows the whole code, or the original PDF.',
    otherCode:
      'That file holds a code, but not a health certificate. Choose the file with your vaccination, test or recovery certificate.',
    notCertificateText:
      'That text is not a health certificate. Paste all of it, starting with HC1: or shc:/, or choose a file instead.',
    tooLarge: 'That file is too large. Take a screenshot of the QR code and choose that instead.',
    locked: 'That PDF is locked with a password. Open it, take a screenshot of the QR code and choose that instead.',
    unreadable: 'We cannot open that file. Choose a PDF or a picture, such as a screenshot of the QR code.',
    noReader:
      'The QR code reader could not be loaded. Check your connection and reload the page, or use your wallet app.',
    cameraRefused: 'This page may not use the camera. Allow it in your browser’s settings, or choose a file instead.',
    noCamera: 'No camera is available. Close other apps that use it, or choose a file instead.',
    link: 'That code is only a link to health data, and we do not follow links. Use the certificate itself.',
    chunk: 'That is only a part of a SMART Health Card. Choose the files with all of its QR codes together.',
    ...forEachUnjudgedFormat(
      (name) =>
        `That code has the format ${name}, which cannot be checked here. Use another certificate, or show this one to the staff.`,
    ),
  },
  types: {
    v: 'Vaccination',
    r: 'Recovery',
    t: 'Test',
    tp: 'PCR test',
    tr: 'Rapid antigen test',
    'yellow-fever': 'Yellow fever',
    polio: 'Polio',
    'meningococcal-acwy': 'Meningococcal ACWY',
  },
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
};

/** What both pages say. Every language has all that English has. */
export type CommonTexts = typeof en;
