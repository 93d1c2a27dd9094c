/** Parses protobuf's text format into a tree in which a field that repeats is a list. */
import { WireError } from '../wire';
import type { Tree } from './encode';
import { placeIn } from './place';

/** The spec nests six deep. */
const DEEPEST_NESTING = 32;
const CLOSERS: Record<string, string | undefined> = { '{': '}', '<': '>' };
const SPACE = /\s*/y;
const COMMENT = /#[^\r\n]*/y;
const NAME = /\w+|\[[\w./ ]+\]/y;
const WORD = /[\w.+-]+/y;
const UNESCAPED: Record<string, RegExp | undefined> = { '"': /[^"\\\n]*/y, "'": /[^'\\\n]*/y };
const ESCAPE =
  /\\([0-7]{1,3}|x[\da-fA-F]{1,2}|(u[\da-fA-F]{4})(\\u[dD][c-fC-F][\da-fA-F]{2})?|U00(0[\da-fA-F]|10)[\da-fA-F]{4}|[abfnrtv?\\'"])/y;
const CONTROLS: Record<string, number | undefined> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** A byte, which may be part of a character, or whole characters. */
function unescaped(escape: string): number | string {
  const [kind, digits] = [escape[1], escape.slice(2)];
  if (kind === 'x') return parseInt(digits, 16);
  if (kind === 'u' || kind === 'U')
    return String.fromCodePoint(...digits.split('\\u').map((unit) => parseInt(unit, 16)));
  return /\d/.test(kind) ? parseInt(escape.slice(1), 8) : (CONTROLS[kind] ?? kind);
}

/** Hexadecimal, octal and `1.5f` become numbers. Other words are read by the type of their field. */
function literal(word: string): number | string {
  if (/^-?0x[\da-f]+$/i.test(word)) return parseInt(word, 16);
  if (/^-?0[0-7]+$/.test(word)) return parseInt(word, 8);
  return /^-?[\d.].*f$/i.test(word) ? word.slice(0, -1) : word;
}

class Parser {
  private at = 0;

  constructor(private readonly text: string) {}

  /** `closer` is empty for the outermost message. */
  message(closer: string, depth: number): Tree {
    if (depth > DEEPEST_NESTING) throw this.fault(`no more than the limit of ${DEEPEST_NESTING} levels`);
    const tree = Object.create(null) as Record<string, unknown[] | unknown>;
    while (!this.takes(closer)) {
      const name = this.match(NAME);
      if (!name) throw this.fault(closer ? `a field or "${closer}"` : 'a field');
      const hasColon = this.takes(':');
      const add = (value: unknown): void => {
        const earlier = tree[name];
        if (Array.isArray(earlier)) earlier.push(value);
        else tree[name] = earlier === undefined ? value : [earlier, value];
      };
      if (!this.takes('[')) add(this.value(hasColon, depth));
      else if (!this.takes(']')) {
        do add(this.value(hasColon, depth));
        while (this.takes(','));
        if (!this.takes(']')) throw this.fault('"," or "]"');
      }
      if (!this.takes(',')) this.takes(';');
    }
    return tree;
  }

  private value(hasColon: boolean, depth: number): unknown {
    const closer = CLOSERS[this.peek()];
    if (closer) {
      this.at++;
      return this.message(closer, depth + 1);
    }
    if (!hasColon) throw this.fault('":" or "{"');
    if (UNESCAPED[this.peek()]) return this.strings();
    const sign = this.takes('-') ? '-' : '';
    this.peek();
    const word = this.match(WORD);
    if (!word) throw this.fault('a value');
    return literal(sign + word);
  }

  /** Strings that follow each other are one. */
  private strings(): string {
    let text = '';
    const bytes: number[] = [];
    const append = (more: string): void => {
      if (bytes.length > 0) text += utf8.decode(Uint8Array.from(bytes.splice(0)));
      text += more;
    };
    for (let quote = this.peek(); UNESCAPED[quote]; quote = this.peek()) {
      for (this.at++; this.text[this.at] !== quote;) {
        const plain = this.match(UNESCAPED[quote]!);
        const escape = plain ? '' : this.match(ESCAPE);
        if (!plain && !escape)
          throw this.fault(this.text[this.at] === '\\' ? 'a known escape' : 'a closing quote');
        const part = plain || unescaped(escape);
        if (typeof part === 'number') bytes.push(part);
        else append(part);
      }
      this.at++;
    }
    append('');
    return text;
  }

  /** The next character that is neither space nor comment; empty at the end. */
  private peek(): string {
    for (;;) {
      const next = this.text.charAt(this.at);
      if (next === '#') this.match(COMMENT);
      else if ((next > ' ' && next <= '~') || !this.match(SPACE)) return next;
    }
  }

  private takes(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at += character.length;
    return true;
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? this.text.slice(this.at, (this.at = pattern.lastIndex)) : '';
  }

  private fault(expected: string): WireError {
    const place = placeIn(this.text, this.at);
    return this.at >= this.text.length
      ? new WireError('truncated', `its text ends at ${place}, where there should be ${expected}`)
      : new WireError('malformed', `at ${place} there should be ${expected}`);
  }
}

export const parseTextFormat = (text: string): Tree => new Parser(text).message('', 0);
