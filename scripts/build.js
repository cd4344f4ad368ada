// Builds dist/: the command with its workers, the viewer's page, the JSON Schema, and the library with its types.
// `--quick` leaves out the last two.
import { isAscii } from "node:buffer";
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, resolve } from "node:path";
import { build as buildPage } from "esbuild";
import { build } from "rolldown";
import buildKernel from "./kernel.js";

const require = createRequire(import.meta.url);
const { bin, dependencies, optionalDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const BIN = bin.sixpulse;
const packages = (names) => names.map((name) => new RegExp(`^${name}(/|$)`));
const node = (...args) => execFileSync(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });

rmSync("dist", { recursive: true, force: true });
await buildKernel();

// Every src/**/NAME.worker.ts becomes dist/NAME.worker.js.
const workers = readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".worker.ts"))
  .map((file) => [basename(file, ".ts"), `src/${file}`]);

// Rolldown keeps module constants `const`, which the solver's speed rests on; esbuild would make them `var`.
const forNode = {
  platform: "node",
  // These packages' ES modules shake down to what is used.
  resolve: {
    alias: Object.fromEntries(
      [
        ["rxjs", "dist/esm/index.js"],
        ["yaml", "browser/index.js"],
        ["ml-matrix", "src/index.js"],
      ].map(([name, entry]) => [`${name}$`, resolve("node_modules", name, entry)]),
    ),
  },
  external: packages(["fastify", "@fastify", "piscina", "read-excel-file", ...Object.keys(optionalDependencies)]),
};
// The solver stays in one chunk, since a constant that crosses between chunks is no longer one.
const codeSplitting = { groups: [{ name: "solver", test: /src[\\/]solver[\\/]/ }] };
// Commander needs it only for commands that are programs of their own, and it would load all of Node's networking.
const withoutChildProcess = {
  name: "without-child-process",
  resolveId: (id, importer) => (id === "node:child_process" && /[\\/]commander[\\/]/.test(importer) ? "\0empty" : null),
  load: (id) => (id === "\0empty" ? "" : null),
};
const forCommand = {
  format: "cjs",
  dynamicImportInCjs: false,
  comments: false,
  // Short ASCII source is the quickest to load. Functions keep their names, for stack traces and profiles.
  minify: { compress: false, mangle: { keepNames: true }, codegen: { asciiOnly: true } },
  // All that a run needs is one chunk, with the solver in it.
  codeSplitting: { groups: [{ name: "core", test: /src[\\/]cli[\\/]run-action/ }] },
  entryFileNames: "[name].cjs",
  chunkFileNames: "[name]-[hash].cjs",
};
await build([
  {
    ...forNode,
    input: Object.fromEntries(workers),
    output: { dir: "dist", chunkFileNames: "workers/[name]-[hash].js", codeSplitting },
  },
  {
    ...forNode,
    input: "src/cli/main.ts",
    plugins: [withoutChildProcess],
    output: { dir: "dist/cli", ...forCommand },
  },
  { ...forNode, input: "src/cli/launcher.ts", output: { file: BIN, format: "cjs", banner: "#!/usr/bin/env node" } },
]);
chmodSync(BIN, 0o755);
for (const chunk of readdirSync("dist/cli"))
  if (!isAscii(readFileSync(`dist/cli/${chunk}`))) throw new Error(`${chunk} is not ASCII, as the launcher needs`);
// Short runs, after which the launcher stores the bytecode that they needed.
const datasheet =
  "{type: circuit, polePairs: 6, inductance: 1 mH, emf: {speed: 30, harmonics: [{order: 1, peak: 37}]}}";
for (const run of [["short-circuit"], ["wind-battery"], ["load-dump", "--json", "--set", `machine=${datasheet}`]]) {
  const args = [BIN, "run", ...run, "--set", "simulation.duration=0.3"];
  execFileSync(process.execPath, args, { env: { ...process.env, SIXPULSE_BUILD_BYTECODE: "1" }, stdio: "pipe" });
}

await buildPage({
  entryPoints: ["web/main.ts", "web/index.html"],
  outdir: "dist/web",
  loader: { ".html": "copy" },
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  logLevel: "warning",
});

if (!process.argv.includes("--quick")) {
  writeFileSync("dist/scenario.schema.json", node(BIN, "schema"));
  await build({
    input: ["src/index.ts", "src/node.ts"],
    external: [/^node:/, ...packages(Object.keys(dependencies))],
    output: { dir: "dist/lib" },
  });
  node(require.resolve("typescript/bin/tsc"), "-p", "tsconfig.build.json");
}
