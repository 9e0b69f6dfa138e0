/** Users' text must steer neither a terminal nor the direction in which a page is read. */
export const printable = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]|[\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu, "\ufffd");

export const oneLine = (text: string): string => printable(text).replace(/\s+/g, " ").trim();
