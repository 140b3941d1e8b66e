#!/usr/bin/env node
import { runMain } from "../main.js";
import { runProtob } from "../protob/command.js";

runMain("protob", () => runProtob(process.argv.slice(2)));
