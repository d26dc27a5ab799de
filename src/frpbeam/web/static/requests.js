export class Refused extends Error {
  constructor(problems) {
    super(describe(problems));
    this.problems = problems;
  }
}

export const describe = (problems) => problems.map(({ key, message }) => (key ? `${key}: ${message}` : message)).join("\n");

export const get = async (path) => (await fetch(path)).json();

export async function post(path, body, signal) {
  let response;
  try {
    response = await fetch(path, { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body), signal });
  } catch {
    throw new Refused([{ key: "", message: "frpbeam has stopped. Run frpbeam serve again; your work is kept." }]);
  }
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  throw new Refused(answer.problems ?? [{ key: "", message: `frpbeam met a fault of its own (${response.status}).` }]);
}

// An answer that comes as lines of JSON.
export async function* linesOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    for (const line of lines) yield JSON.parse(line);
  }
}

// A channel whose answers are dropped once a newer question has been asked, or `cancel` called.
export function newestOnly() {
  let newest = 0;
  const ask = async (path, body, use, refuse = () => {}) => {
    const mine = ++newest;
    let answer;
    try {
      answer = await (await post(path, body)).json();
    } catch (error) {
      if (mine === newest) refuse(error.problems ?? [{ key: "", message: error.message }]);
      return;
    }
    if (mine === newest) use(answer);
  };
  ask.cancel = () => newest++;
  return ask;
}
