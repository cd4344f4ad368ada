import { expect, it } from "vitest";
import * as z from "zod";
import { byKey, positive, section } from "../../src/schema/keys.js";

it("builds a section's keys once, and only when the input needs them", () => {
  const built = [];
  const part = (type) =>
    section(() => {
      built.push(type);
      return { type: z.literal(type), length: positive("length") };
    });
  const schema = section(() => ({
    chosen: byKey("type", [part("first"), part("second")]).describe("One of two"),
    spare: part("spare").optional().describe("Not given"),
  }));
  expect(built).toEqual([]);

  for (const length of ["2 mm", 0.002]) {
    expect(schema.parse({ chosen: { type: "first", length } })).toEqual({ chosen: { type: "first", length: 0.002 } });
  }
  expect(built).toEqual(["first"]);

  expect(schema.safeParse({ chosen: { type: "secnd" } }).error.issues[0].message).toMatch(/did you mean "second"/);
  expect(built).toEqual(["first", "second"]);
});
