// Compiles kernel/ to WebAssembly, and writes it as a TypeScript module with its constants, the types of its functions
// and a class for each shared record. Offsets come from the compiler, so the two sides cannot drift apart.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const OUTPUT = join(root, "src/solver/switched/kernel.generated.ts");
/** Of 64 KiB: the stepper's state, the kernel's own data, and the 64 conduction states of the largest network. */
const PAGES = 48;
const DATA_ADDRESS = 1 << 16;
/**
 * V8 inlines nothing in WebAssembly, so Binaryen does, up to this many instructions. More gains a few per cent, but
 * Node 20 cannot exit while it optimises a function, so large ones delay a short run.
 */
const INLINED = 100;

async function compile() {
  const { default: asc } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  let program;
  let bytes;
  const transform = {
    afterInitialize(initialised) {
      program = initialised;
    },
    afterCompile(module) {
      binaryen.setOptimizeLevel(3);
      binaryen.setShrinkLevel(0);
      binaryen.setFlexibleInlineMaxSize(INLINED);
      binaryen.setAlwaysInlineMaxSize(INLINED);
      binaryen.setOneCallerInlineMaxSize(INLINED);
      binaryen.setLowMemoryUnused(true);
      module.optimize();
      // Inlining leaves sums of constants that belong in the loads and stores.
      const folding = ["ssa-nomerge", "optimize-added-constants-propagate", "simplify-locals", "optimize-instructions"];
      module.runPasses([...folding, ...folding]);
      module.optimize();
      // Function names, for profiles.
      binaryen.setDebugInfo(true);
      bytes = module.emitBinary();
    },
  };
  const options = ["--runtime", "stub", "--enable", "simd", "--noAssert", "--noEmit", "--use", "abort="];
  const memory = ["--memoryBase", DATA_ADDRESS, "--initialMemory", PAGES, "--maximumMemory", PAGES].map(String);
  const { error, stderr } = await asc.main(["kernel/index.ts", "--baseDir", root, ...options, ...memory], {
    transforms: [transform],
  });
  if (error) throw new Error(`The kernel does not compile:\n${stderr}${error.message}`);
  return { program, bytes };
}

function accessors(field) {
  const { name, memoryOffset: offset } = field;
  const type = field.type.toString();
  const array = type === "bool" ? "bytes" : field.type.byteSize === 4 ? "ints" : "doubles";
  const shift = { bytes: 0, ints: 2, doubles: 3 }[array];
  const cell = `this.block.load().${array}[(this.address + ${offset}) >> ${shift}]`;
  return type === "bool"
    ? `  get ${name}(): boolean { return ${cell} !== 0; }\n  set ${name}(value: boolean) { ${cell} = +value; }`
    : `  get ${name}(): number { return ${cell}; }\n  set ${name}(value: number) { ${cell} = value; }`;
}

function recordClass(record) {
  const fields = [...record.members.values()].map(({ instance }) => instance).filter((member) => member?.isField);
  return [
    `export class ${record.name} {`,
    `  static readonly size = ${record.nextMemoryOffset};`,
    "  constructor(private readonly block: Block, readonly address: number) {}",
    ...fields.map(accessors),
    "}",
  ].join("\n");
}

function signature({ name, signature, prototype }) {
  const typeOf = (type) => ({ bool: "boolean", void: "void" })[type.toString()] ?? "number";
  const names = prototype.functionTypeNode.parameters.map((parameter) => parameter.name.text);
  const parameters = signature.parameterTypes.map((type, i) => `${names[i]}: ${typeOf(type)}`);
  return `  ${name}(${parameters.join(", ")}): ${typeOf(signature.returnType)};`;
}

function describe({ program, bytes }) {
  const module = new WebAssembly.Module(bytes);
  const imported = WebAssembly.Module.imports(module).map(({ name }) => name);
  const { exports } = new WebAssembly.Instance(module, {
    host: Object.fromEntries(imported.map((name) => [name, () => 0])),
  });
  const elements = [...program.instancesByName.values()].filter(({ internalName }) =>
    /^kernel\/[^#]+$/.test(internalName),
  );
  const signatures = (names) => elements.filter(({ name }) => names.includes(name)).map(signature);
  const exported = (type) => Object.keys(exports).filter((name) => exports[name] instanceof type);
  return [
    'import type { Block } from "./kernel.js";',
    ...exported(WebAssembly.Global).map((name) => `export const ${name} = ${exports[name].value};`),
    ...["export interface Exports {", "  memory: { buffer: ArrayBuffer };", ...signatures(exported(Function)), "}"],
    ...["export interface Imports {", ...signatures(imported), "}"],
    ...elements.filter(({ internalName }) => internalName.startsWith("kernel/records/")).map(recordClass),
    `export const CODE: string = "${Buffer.from(bytes).toString("base64")}";`,
  ];
}

/** Does nothing if the module is up to date. */
export default async function buildKernel() {
  const sources = readdirSync(join(root, "kernel")).map((name) => join(root, "kernel", name));
  const hash = createHash("sha256");
  for (const file of [import.meta.filename, ...sources.sort()]) hash.update(readFileSync(file));
  const header = `// Written by scripts/kernel.js from kernel/ (${hash.digest("hex").slice(0, 16)}). Do not edit.`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, "utf8").startsWith(header)) return;
  writeFileSync(OUTPUT, [header, ...describe(await compile()), ""].join("\n"));
}
