// The published types declare the library only under its own name.
/// <reference types="pdfkit" />
declare module '#bundled/pdfkit' {
  const PdfDocument: PDFKit.PDFDocument;
  export default PdfDocument;
}
