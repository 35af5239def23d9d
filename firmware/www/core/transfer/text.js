// The text of a chosen file, whichever way a program has saved it.

/** Notepad may have saved it as UTF-16, or in the Windows code page. @param {Uint8Array} bytes */
function encodingOf(bytes) {
  if (bytes[0] === 0xff || bytes[1] === 0) return "utf-16le";
  if (bytes[0] === 0xfe || bytes[0] === 0) return "utf-16be";
  const asUtf8 = new TextDecoder().decode(bytes);
  // UTF-8 with a stray byte still has some of its letters.
  return asUtf8.includes("\ufffd") && !/[\xa0-\ufffc]/.test(asUtf8) ? "windows-1252" : "utf-8";
}

/** @param {Blob} file */
export async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}
