import { PAIR, both, mulAdd, pairOf, setPair, times } from "./pairs";

const ENTRIES: i32 = 256;
const SPACING: f64 = (2 * Math.PI) / 256;
/** Adding this rounds a double to a whole number, which then stands in its lowest bits. */
const ROUNDER: f64 = 6755399441055744;
/** Sine and cosine at each entry, and their derivatives. */
const TABLE: usize = memory.data(32 * ENTRIES, 16);

for (let i = 0; i < ENTRIES; i++) {
  const sin = Math.sin(SPACING * i);
  const cos = Math.cos(SPACING * i);
  setPair(TABLE + 2 * PAIR * i, pairOf(sin, cos));
  setPair(TABLE + 2 * PAIR * i + PAIR, pairOf(cos, -sin));
}

/** The sine and the cosine, from a table and a short series. */
export function phasorAt(angle: f64): v128 {
  const rounded = angle * (1 / SPACING) + ROUNDER;
  const rest = angle - (rounded - ROUNDER) * SPACING;
  const square = rest * rest;
  const cos = 1 - square * (0.5 - square * (1.0 / 24 - square * (1.0 / 720)));
  const sin = rest - rest * square * (1.0 / 6 - square * (1.0 / 120));
  const entry = 2 * PAIR * usize(i32(reinterpret<i64>(rounded)) & (ENTRIES - 1));
  return mulAdd(v128.load(entry, TABLE), both(cos), times(v128.load(entry, TABLE + PAIR), both(sin)));
}
