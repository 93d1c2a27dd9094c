/** The names of files in archives. */

const utf8 = new TextDecoder('utf-8', { fatal: true });
/** The upper half of code page 437, the zip format's own, which TextDecoder lacks. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** Many tools write UTF-8 without saying so, and other text is seldom valid as UTF-8. */
export function memberName(bytes: Uint8Array, format: 'zip' | 'tar'): string {
  let name: string;
  try {
    name = utf8.decode(bytes);
  } catch {
    const letterOf = (byte: number): string =>
      format === 'zip' && byte >= 0x80 ? CP437[byte - 0x80] : String.fromCharCode(byte);
    name = Array.from(bytes, letterOf).join('');
  }
  return name.replaceAll('\\', '/').replace(/^(\.?\/)+(?=.)/, '');
}
