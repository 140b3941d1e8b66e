#!/usr/bin/env node
import { runMain } from "../main.js";
import { runExecutable } from "../pbjs/command.js";
import { pbjsTool } from "../pbjs/targets.js";

runMain("pbjs", () => runExecutable(pbjsTool()));
