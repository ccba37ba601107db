// rerank as the child of a Node tool: node embed.mjs me.db

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

const child = spawn("rerank", ["serve", "--stdio", "--profile", process.argv[2]], {
  stdio: ["pipe", "pipe", "inherit"],
});

// Answers come in the order of the requests.
const waiting = [];
createInterface({ input: child.stdout }).on("line", (line) => {
  const answer = JSON.parse(line);
  const { resolve, reject } = waiting.shift();
  if (answer.error) reject(new Error(answer.error));
  else resolve(answer);
});
child.on("close", () => waiting.splice(0).forEach(({ reject }) => reject(new Error("rerank stopped."))));

function call(op, fields) {
  child.stdin.write(`${JSON.stringify({ op, ...fields })}\n`);
  return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
}

// When a message is finished.
await call("learn", { text: "Please ask Zorba to call me." });

// At each key. JavaScript counts 🙂 as two units, so ask for spans in UTF-16.
const text = "Hello 🙂 I saw Zo";
const { suggestions } = await call("suggest", { text, k: 5, units: "utf16" });

// At a pick.
const { start, end, insert } = suggestions[0];
console.log(text.slice(0, start) + insert + text.slice(end));

child.stdin.end();
