#!/usr/bin/env node
import { runMain } from "../main.js";
import { runProgram } from "../program.js";

runMain("tagwire", () => runProgram(process.argv.slice(2)));
