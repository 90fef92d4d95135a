// What a person has typed, with a decimal point or comma. Missing where it is no number within the limits.
export function readNumber(text: string, least: number, most: number, decimals: number): number | undefined {
  const match = /^-?(\d*)(?:[.,](\d*))?$/.exec(text.trim());
  if (!match || !/\d/.test(text) || (match[2] ?? "").length > decimals) return undefined;
  const value = Number(text.replace(",", "."));
  return value >= least && value <= most ? value : undefined;
}
