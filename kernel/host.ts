// What the kernel asks of the TypeScript around it.

/** Lays out a conduction state that is met for the first time, and gives its address. */
export declare function derive(conducting: i32): usize;
/** Takes the samples that fall in the finished step, while the motion still describes it. */
export declare function takeSamples(): void;

/** These stand in for those of the same names in motion.ts while `motion.isHosted`. */
export declare function hostExpand(): void;
export declare function hostEvaluate(time: f64): void;
export declare function hostAngleAt(time: f64): f64;
export declare function hostCutAtCrossing(guard: usize, level: f64, from: f64, to: f64): bool;
