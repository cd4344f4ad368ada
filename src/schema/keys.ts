// Building blocks of the one schema. Parsing converts units and fills defaults but keeps the shape of the file, so a
// parsed scenario is plain JSON in SI that parses again to itself.
import * as z from "zod";
import { InputError } from "./errors.js";
import { suggest } from "./suggest.js";
import { type Dimension, SI_UNITS, parseQuantity } from "./units.js";

/** Bounds in SI: `min` and `max` are allowed, `above` is not. */
export interface Range {
  min?: number;
  above?: number;
  max?: number;
}

/** What a hand-parsed key accepts, for the JSON Schema: JSON Schema itself, or alternatives to convert. */
type Accepted = Record<string, unknown> | readonly z.ZodType[];
export const ACCEPTS = new WeakMap<object, Accepted>();

/** A key that `parse` reads itself, throwing an InputError if it cannot. */
export function parsedBy<T>(parse: (input: unknown, context: z.RefinementCtx) => T, accepts: Accepted): z.ZodType<T> {
  const accepted = z.unknown();
  ACCEPTS.set(accepted, accepts);
  return accepted.transform((input, context) => {
    try {
      if (input === undefined) throw new InputError({ message: "is missing; add it" });
      return parse(input, context);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { message, path = [] } of error.problems)
        context.addIssue({ code: "custom", message, path: [...path] });
      return z.NEVER;
    }
  });
}

/** Beyond this no quantity is physical, and products of a few would overflow. */
const LARGEST = 1e15;

export function checkRange(value: number, dimension: Dimension, { min, above, max = LARGEST }: Range): number {
  const bound = (limit: number): string => `${Number(limit.toPrecision(6))} ${SI_UNITS[dimension]}`.trim();
  const fail = (rule: string): never => {
    throw new InputError({ message: `must be ${rule}, but is ${bound(value)}` });
  };
  if (dimension === "temperature" && value < 173) fail('at least 173 K (a plain number is kelvin: write "20 degC")');
  if (above !== undefined && value <= above) fail(`above ${bound(above)}`);
  if (value < (min ?? -LARGEST)) fail(`at least ${bound(min ?? -LARGEST)}`);
  if (value > max) fail(`at most ${bound(max)}`);
  return value;
}

/** Most keys are one of a few quantities, and building a schema for each would slow every start. */
const quantities = new Map<string, z.ZodType<number>>();

export function quantity(dimension: Dimension, range: Range = {}): z.ZodType<number> {
  const key = `${dimension} ${range.min} ${range.above} ${range.max}`;
  if (!quantities.has(key)) {
    const parse = (input: unknown): number => checkRange(parseQuantity(input, dimension), dimension, range);
    quantities.set(key, parsedBy(parse, { type: ["number", "string"], examples: [`1 ${SI_UNITS[dimension]}`.trim()] }));
  }
  return quantities.get(key)!;
}

export const positive = (dimension: Dimension): z.ZodType<number> => quantity(dimension, { above: 0 });
export const nonNegative = (dimension: Dimension): z.ZodType<number> => quantity(dimension, { min: 0 });

/** A whole number from `min` to `max`. */
export function count(min: number, max: number): z.ZodType<number> {
  const parse = (input: unknown): number => {
    if (typeof input === "number" && Number.isInteger(input) && input >= min && input <= max) return input;
    throw new InputError({ message: `must be a whole number from ${min} to ${max}` });
  };
  return parsedBy(parse, { type: "integer", minimum: min, maximum: max });
}

/** One of some words, with a "did you mean". */
export function oneOf<const T extends readonly [string, ...string[]]>(words: T): z.ZodType<T[number]> {
  const parse = (input: unknown): T[number] => {
    if (words.includes(input as string)) return input as T[number];
    throw new InputError({ message: `${JSON.stringify(input)} is not known; ${suggest(String(input), words)}` });
  };
  return parsedBy(parse, { enum: words });
}

const noOtherKey = z.never();

/**
 * A mapping that refuses unknown keys with a "did you mean". Its message has one line a key. The keys are built on
 * first use: a scenario has few of the sections, and building them all takes longer than a short run.
 */
export function section<Shape extends z.ZodRawShape>(keys: () => Shape): z.ZodObject<Shape, z.core.$strict> {
  let shape: Shape | undefined;
  const shapeOf = (): Shape => (shape ??= keys());
  return new z.ZodObject({
    type: "object",
    get shape() {
      return shapeOf();
    },
    catchall: noOtherKey,
    error: (issue: z.core.$ZodRawIssue) =>
      issue.code === "unrecognized_keys"
        ? issue.keys.map((key) => `unknown key; ${suggest(key, Object.keys(shapeOf()))}`).join("\n")
        : undefined,
  }) as z.ZodObject<Shape, z.core.$strict>;
}

export function isMapping(input: unknown): input is Record<string, unknown> {
  return typeof input === "object" && input !== null && !Array.isArray(input);
}

/**
 * Alternatives chosen by the look of the input. Unlike a union, it reports only the problems of the one that was
 * meant. `choose` gives that one's index, or throws an InputError.
 */
export function either<const Options extends readonly z.ZodType[]>(
  options: Options,
  choose: (input: unknown) => number,
): z.ZodType<z.output<Options[number]>> {
  return parsedBy((input, context) => {
    const result = options[choose(input)].safeParse(input, PARSE_OPTIONS);
    if (result.success) return result.data as z.output<Options[number]>;
    for (const issue of result.error.issues) context.addIssue({ ...issue } as z.core.$ZodSuperRefineIssue);
    return z.NEVER;
  }, options);
}

type Tagged<Tag extends string> = z.ZodType & { shape: Record<Tag, z.ZodLiteral<string>> };

/** Sections told apart by a literal key, usually `type`. */
export function byKey<Tag extends string, const Options extends readonly Tagged<Tag>[]>(
  tag: Tag,
  options: Options,
): z.ZodType<z.output<Options[number]>> {
  return either(options, (input) => {
    const name = isMapping(input) ? input[tag] : undefined;
    // Reading a shape builds it, so those after the match are left alone.
    const index = options.findIndex((option) => option.shape[tag].value === name);
    if (index >= 0) return index;
    const names = options.map((option) => option.shape[tag].value);
    const message =
      name === undefined
        ? `is missing; use one of: ${names.join(", ")}`
        : `${JSON.stringify(name)} is not known; ${suggest(String(name), names)}`;
    throw new InputError({ message, path: [tag] });
  });
}

const KINDS: Record<string, string> = { object: "a mapping of keys", array: "a list", string: "text" };

export const PARSE_OPTIONS: z.core.ParseContext<z.core.$ZodIssue> = {
  // Compiling validators costs more than one parse saves, and a page's security policy may forbid it.
  jitless: true,
  error: (issue) => {
    if (issue.code !== "invalid_type") return undefined;
    return issue.input === undefined ? "is missing; add it" : `must be ${KINDS[issue.expected] ?? issue.expected}`;
  },
};
