import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { binPath, tagwire } from "../support/cli.js";
import { cwd, PET_FLAGS } from "./pets.js";

describe("tagwire", () => {
  const commands = [...tagwire(["--help"]).stdout.matchAll(/^ {2}(?!help|tagwire)([a-z]+) /gm)].map(([, name]) => name);

  it("lists its commands", () => {
    expect(commands).toEqual(expect.arrayContaining(["decode", "encode", "inspect", "generate"]));
  });

  it.each(commands)("has help with an example for %s", (command) => {
    expect(tagwire([command, "--help"]).stdout).toContain(`Example:\n  tagwire ${command} `);
  });

  it("prints its version, also after a command", () => {
    expect(tagwire(["decode", "--version"]).stdout).toBe(`${manifest.version}\n`);
  });

  it("suggests a command", () => {
    expect(tagwire(["decod"])).toMatchObject({ status: 1, stderr: expect.stringContaining("Did you mean decode?") });
  });
});

// util-linux's `script` gives a command a terminal.
describe.runIf(process.platform === "linux" && !spawnSync("script", ["--version"]).error)("on a terminal", () => {
  const onTerminal = (line: string) => {
    const env = { ...process.env, NODE: process.execPath, TAGWIRE: binPath("tagwire"), TERM: "xterm", NO_COLOR: "" };
    const { status, stdout } = spawnSync("script", ["-qec", line, "/dev/null"], { cwd, env, encoding: "utf8" });
    return { status, stdout };
  };

  it("writes no binary", () => {
    expect(onTerminal(`echo {} | "$NODE" "$TAGWIRE" encode ${PET_FLAGS.join(" ")}`)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("will not write binary data to a terminal"),
    });
  });

  it("uses colour", () => {
    expect(onTerminal('echo 0801 | "$NODE" "$TAGWIRE" inspect --input-encoding hex').stdout).toContain("\x1b[36m1");
  });
});
