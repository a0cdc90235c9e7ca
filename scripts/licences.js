// The bundled libraries' licences ask that their text goes with every copy.
import { readdir, readFile } from 'node:fs/promises';

/** What is compiled into the WebAssembly files, then the texts of the Apache licence, the LGPL and the GPL. */
const WASM_LICENCES = ['scanner/wasm-licences.txt', 'LICENSE', 'node_modules/libheif-js/libheif-wasm/LICENSE'];

const folderOf = (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [];

/** `inputs` are the paths of the files in a bundle. */
export async function licencesOf(inputs) {
  const licences = [];
  for (const folder of new Set(inputs.flatMap(folderOf).sort())) {
    const { name, version, license } = JSON.parse(await readFile(`${folder}/package.json`, 'utf8'));
    const file = (await readdir(folder)).find((entry) => /^licen[cs]e/i.test(entry));
    licences.push(`${name} ${version} (${license})\n\n${file ? await readFile(`${folder}/${file}`, 'utf8') : ''}`);
  }
  for (const file of WASM_LICENCES) licences.push(await readFile(file, 'utf8'));
  return licences.join('\n\n');
}
