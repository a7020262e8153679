/** Escapes and shortens a test's output for display. */

// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;
const CONTROL_PICTURES = 0x2400;

/** Replaces each character that XML forbids, or that a terminal would take as a command, by its picture: NUL becomes `␀`. */
export function showControls(text: string): string {
  return text.replace(CONTROLS, (control) => {
    const code = control.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(CONTROL_PICTURES + code) : '\ufffd';
  });
}

/** Format characters, all spaces and line breaks but the plain ones, unassigned codes, and halves of a pair. */
const INVISIBLE = /(?![ \t\r\n])[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]/gu;

/** `\u00e9`, or `\U0001f600` for a code of more than four digits. */
export function escapeCharacter(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16);
  return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
}

/** Replaces each character that a reader cannot see by its escape, such as `\ufeff`. */
export function showInvisible(text: string): string {
  return text.replace(INVISIBLE, escapeCharacter);
}

/** Text that is safe for a terminal, and in which every character can be seen. */
export function visible(text: string): string {
  return showInvisible(showControls(text));
}

/** The start of a text, never cut inside a surrogate pair. */
export function clip(text: string, limit: number): string {
  return text.length <= limit ? text : `${text.slice(0, limit).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function oneLine(text: string, limit = 200): string {
  return clip(visible(text.replace(/[ \t\r\n]+/g, ' ')).trim(), limit);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
