import { tokenizer } from 'acorn';

/** What Espruino's lexer takes each byte from 0x8a on for. The order is fixed: its own tools rely on it. */
const TOKENS = `== === != !== <= << <<= >= >> >>> >>= >>>= += -= ++ -- *= /= %= &= && |= || ^= =>
  if else do while for break continue function return var let const this throw try catch finally
  true false null undefined new in instanceof switch case default delete typeof void`.split(/\s+/);

const FIRST_TOKEN = 0x8a;

/** What a minifier writes for the keywords that take one byte here. */
const KEYWORDS: Record<string, string> = { '! 0': 'true', '! 1': 'false', 'void 0': 'undefined' };

/** The tokens of the code, with those keywords put back. */
function wordsOf(code: string): string[] {
  const words: string[] = [];
  for (const { start, end } of tokenizer(code, { ecmaVersion: 5 })) {
    const text = code.slice(start, end);
    const keyword = KEYWORDS[`${words.at(-1)} ${text}`];
    if (keyword) words.pop();
    words.push(keyword ?? text);
  }
  return words;
}

/**
 * Minified code in the form that Espruino calls pretokenised, with one byte for each keyword and
 * operator. It is smaller and quicker, and no other engine reads it. Write it as Latin-1.
 */
export function tokenise(code: string): string {
  let result = '';
  let last = '';
  for (const text of wordsOf(code)) {
    const place = last === '.' ? -1 : TOKENS.indexOf(text);
    // Only a sign is ever kept apart from what follows it, once keywords are bytes.
    if (/^[+-]$/.test(text) && text === last) result += ' ';
    result += place < 0 ? text : String.fromCharCode(FIRST_TOKEN + place);
    last = text;
  }
  return result;
}
