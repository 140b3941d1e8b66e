#!/usr/bin/env node
import { runMain } from "../main.js";
import { runPlugin } from "../plugin.js";

runMain("protoc-gen-tagwire", () => runPlugin(process.argv.slice(2)));
