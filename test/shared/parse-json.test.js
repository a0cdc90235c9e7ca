import t from 'tap';
import { parseJson } from '#shared/parse-json';

t.test('comments and trailing commas are passed over, except inside text', async (t) => {
  const edited = '// Rules\r\n{"url": "https://a.example/*,]", /* old */ "list": [1, 2,], "__proto__": {"a": 1},}';
  const plain = JSON.parse('{"url": "https://a.example/*,]", "list": [1, 2], "__proto__": {"a": 1}}');
  for (const content of [edited, Buffer.from(`\ufeff${edited}`), Buffer.from(`\ufeff${edited}`, 'utf16le')]) {
    t.strictSame(parseJson(content), plain);
  }
});

t.test('a syntax error names its line, and quotes nothing', async (t) => {
  for (const [text, cause] of [
    ['{\n"key": secret\n}', 'not valid JSON (line 2)'],
    ['/* a\r\nb */\r\n[1\r\n2]', 'not valid JSON (line 4)'],
    ['[\r1,\r,]', 'not valid JSON (line 3)'],
    ['[1,\n2,\n', 'not valid JSON (line 2)'],
    ['[1]\n/* open', 'not valid JSON (line 2)'],
    ['[1]\n[2]', 'not valid JSON (line 2)'],
    ['// nothing', 'not valid JSON (line 1)'],
    ['['.repeat(100_000), 'not valid JSON (nested too deeply)'],
    [' \n', 'empty'],
  ]) {
    t.throws(() => parseJson(text), { name: 'InputError', message: cause }, cause);
  }
});
