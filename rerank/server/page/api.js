// Calls to the server. A token comes in the address as #token=…, which browsers do not send anywhere.

const token = location.hash.match(/token=([^&]+)/)?.[1];

export async function call(operation, fields = {}) {
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  let response;
  try {
    response = await fetch(`v1/${operation}`, { method: "POST", headers, body: JSON.stringify(fields) });
  } catch {
    throw new Error("The server does not answer. You can still type and speak. Start rerank serve again.");
  }
  if (response.status === 401) throw new Error("This server needs its token. Add #token=TOKEN to the address.");
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}
