import { InputError } from "../schema/errors.js";

/** Puts an option's name before whatever is wrong with its value. */
export function readOption<T>(option: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError({ message: `${option}: ${error.message}` }) : error;
  }
}

/** A fault in an option names no key, and has no place in the scenario's file. */
export const isAboutKey = (error: unknown): boolean =>
  error instanceof InputError && error.problems[0].path !== undefined;

export function wholeNumber(option: string, text: string, min: number, max: number): number {
  const value = Number(text);
  if (text.trim() !== "" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw new InputError({ message: `${option} takes a whole number from ${min} to ${max}, not "${text}"` });
}

/** The items of a repeatable option whose values are lists with commas. */
export const itemsOf = (values: readonly string[]): string[] =>
  values.flatMap((value) => value.split(",").map((item) => item.trim()));
