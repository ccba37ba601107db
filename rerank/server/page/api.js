// Calls to the server. A token comes in the address as #token=…, which browsers do not send anywhere.

import { say } from "./language.js";

const token = location.hash.match(/token=([^&]+)/)?.[1];
const LONGEST_WAIT_MS = 10_000;

// `lasting` says that the same request would fail again.
const failure = (text, lasting) => Object.assign(new Error(text), { lasting });
export const noAnswer = () => Object.assign(failure(say("no_answer"), false), { unanswered: true });

// A change has no time limit: a stalled server may yet make it, so it must not be sent twice.
export async function call(operation, fields = {}, signal = null) {
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  let response, answer;
  try {
    response = await fetch(`v1/${operation}`, { method: "POST", headers, body: JSON.stringify(fields), signal });
    answer = await response.json();
  } catch {
    throw noAnswer();
  }
  if (response.status === 401) throw failure(say("needs_token"), false);
  if (!response.ok) throw failure(answer.error, [400, 413, 500].includes(response.status));
  return answer;
}

// A call that changes nothing, and so can be given up.
export function ask(operation, fields, ...signals) {
  return call(operation, fields, AbortSignal.any([AbortSignal.timeout(LONGEST_WAIT_MS), ...signals]));
}

// Whether the promise was fulfilled in time.
export function within(milliseconds, promise) {
  const late = new Promise((resolve) => setTimeout(resolve, milliseconds, false));
  return Promise.race([promise.then(() => true), late]);
}
