/** A text as editors and shells save it. */
export function savedAs(text) {
  const crlf = `${text.replace(/\n$/, '')}\n`.replaceAll('\n', '\r\n');
  return {
    'with a BOM': Buffer.from(`\ufeff${text}`),
    'with CRLF': Buffer.from(crlf),
    'with CR': Buffer.from(text.replaceAll('\n', '\r')),
    'as UTF-16LE': Buffer.from(`\ufeff${crlf}`, 'utf16le'),
    'as UTF-16BE': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'as UTF-16 without a BOM': Buffer.from(text, 'utf16le'),
  };
}
