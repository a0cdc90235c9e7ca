// Writes the backup's font as a module, which loads the same way in Node and through any bundler.
//
// The font is Noto Sans 2.004, cut down to the characters that backup/src/pdf/printable.ts lists:
//   pyftsubset NotoSans-Regular.ttf --no-hinting --notdef-outline --name-IDs='*' --layout-features=ccmp,mark,mkmk \
//     --unicodes=20-7E,A0-24F,259,2B9-2BC,300-36F,384-3CE,400-52F,1E00-1FFE,2010-2015,2018-201E,2026,FFFD
import { readFile, writeFile } from 'node:fs/promises';

const font = await readFile('backup/font/NotoSans-Regular.ttf', 'base64');
const licence = await readFile('backup/font/OFL.txt', 'utf8');

// Bundlers keep a comment that begins with an exclamation mark, so the licence goes wherever the font does.
await writeFile('dist/backup/pdf/font.js', `/*! Noto Sans\n\n${licence}*/\nexport default '${font}';\n`);
