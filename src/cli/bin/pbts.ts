#!/usr/bin/env node
import { runMain } from "../main.js";
import { runExecutable } from "../pbjs/command.js";
import { pbtsTool } from "../pbjs/declarations/tool.js";

runMain("pbts", () => runExecutable(pbtsTool()));
