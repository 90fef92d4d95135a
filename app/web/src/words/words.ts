import { rememberedStore } from "../kit/store";
import { GERMAN } from "./german";

// The English text is the key, so the compiler finds each one that lacks its German.
export type Phrase = keyof typeof GERMAN;

export const language = rememberedStore("language", navigator.language.startsWith("de") ? "de" : "en");
export const isGerman = (): boolean => language.value === "de";
const locale = (): string => (isGerman() ? "de-DE" : "en-GB");

// {0} stands for the first of `values`.
export function t(phrase: Phrase, ...values: (string | number)[]): string {
  return (isGerman() ? GERMAN[phrase] : phrase).replace(/\{(\d)\}/g, (_, place: string) => {
    const value = values[Number(place)] ?? "";
    return typeof value === "number" ? number(value) : value;
  });
}

// A code that a newer station has added is shown as it is.
export function byCode(phrases: Record<string, Phrase>, code: string): string {
  const phrase = Object.hasOwn(phrases, code) ? phrases[code] : undefined;
  return phrase ? t(phrase) : code;
}

// Thousands are set apart by a space, which no reader takes for a decimal mark.
export function number(value: number, most_decimals = 0): string {
  const [whole = "", decimals] = String(Number(value.toFixed(most_decimals))).split(".");
  const grouped = Math.abs(value) < 10_000 ? whole : whole.replace(/\B(?=(\d{3})+$)/g, "\u202f");
  return decimals ? grouped + (isGerman() ? "," : ".") + decimals : grouped;
}

export const signed = (value: number): string => (value > 0 ? "+" : "") + number(value, 2);

export function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  const two = (value: number): string => String(Math.floor(value) % 60).padStart(2, "0");
  if (whole < 60) return `${whole} s`;
  return whole < 3600
    ? `${Math.floor(whole / 60)} min ${two(whole)} s`
    : `${number(Math.floor(whole / 3600))} h ${two(whole / 60)} min`;
}

// With the date, unless that is today's.
export function clock(at_ms: number): string {
  const at = new Date(at_ms);
  const day = at.toDateString() === new Date().toDateString() ? {} : ({ day: "numeric", month: "short" } as const);
  return at.toLocaleString(locale(), { ...day, hour: "2-digit", minute: "2-digit" });
}

// "W3 · 8 mm B500B", without what is missing.
export const joined = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(" · ");
