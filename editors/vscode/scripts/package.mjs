// Packs the extension: npm run package -- [--bundle DIR] [--target PLATFORM] [--out FILE]

import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const text = { type: "string" };
const { values } = parseArgs({ options: { bundle: text, target: text, out: text } });
const root = path.join(import.meta.dirname, "..");
// npm starts scripts in the package's folder, and paths are meant from where the user stands.
const given = (name) => path.resolve(process.env.INIT_CWD ?? ".", name);

await build({
  absWorkingDir: root,
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});

const bin = path.join(root, "bin");
const web = path.join(root, "web");
const clean = () => [bin, web].forEach((made) => fs.rmSync(made, { recursive: true, force: true }));
clean();
try {
  const page = path.resolve(root, "../..", process.env.CARGO_TARGET_DIR ?? "target", "web");
  if (fs.existsSync(page)) fs.cpSync(page, web, { recursive: true });
  else console.error("warning: packing without the viewer's panel; scripts/web builds it");
  for (const name of values.bundle ? ["gpx-lsp", "gpx-viewer", "gpx-dap"] : []) {
    const file = [name, `${name}.exe`].find((file) =>
      fs.existsSync(path.join(given(values.bundle), file)),
    );
    if (!file) throw new Error(`${name} is not in ${given(values.bundle)}`);
    fs.cpSync(path.join(given(values.bundle), file), path.join(bin, file), { dereference: true });
  }
  const licence = path.join(root, "..", "..", "LICENSE");
  if (fs.existsSync(licence)) fs.copyFileSync(licence, path.join(root, "LICENSE"));
  await createVSIX({
    cwd: root,
    packagePath: values.out ? given(values.out) : path.join(root, "gpx.vsix"),
    target: values.target,
    dependencies: false,
    allowMissingRepository: true,
    allowUnusedFilesPattern: true,
    skipLicense: true,
  });
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  clean();
}
