/** Makes what a test printed fit to be shown. */

// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;
const CONTROL_PICTURES = 0x2400;

/** Replaces each character that XML forbids, or that would drive a terminal, by its picture: NUL becomes `␀`. */
export function showControls(text: string): string {
  return text.replace(CONTROLS, (control) => {
    const code = control.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(CONTROL_PICTURES + code) : '\ufffd';
  });
}

/** The start of a text, never cut inside a surrogate pair. */
export function clip(text: string, limit: number): string {
  return text.length <= limit ? text : `${text.slice(0, limit).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function oneLine(text: string, limit = 200): string {
  return clip(showControls(text.replace(/[\s\x85]+/g, ' ').trim()), limit);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
