"use strict";

// All text goes into the page as text. Nothing here builds markup from a string.
const base = `/${new URLSearchParams(location.search).get("token") ?? location.pathname.split("/")[1]}/`;
const byId = (id) => document.getElementById(id);
const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

let shown = null;
let endsAt = null;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children.filter((child) => child != null));
  return made;
}

function badge(tone, word) {
  const mark = byId("mark").parentNode.cloneNode(true);
  mark.firstChild.removeAttribute("id");
  mark.firstChild.setAttribute("href", `#mark-${tone}`);
  return element("span", `badge ${tone}`, mark, word);
}

function link(className, text, address) {
  return Object.assign(element("a", className, text), { href: base + address, target: "_blank", rel: "noopener" });
}

function documents(className, folder) {
  const files = folder ? { Report: "report.html", Certificate: "certificate.pdf" } : {};
  return Object.entries(files).map(([label, file]) => link(className, label, folder + file));
}

function row(...cells) {
  return element("tr", "", ...cells.map((cell) => element("td", "", ...[cell].flat())));
}

function say(id, text) {
  byId(id).textContent = text ?? "";
  byId(id).hidden = !text;
}

// Resolves to the reason for a refusal, or to nothing.
async function post(action, body = {}) {
  try {
    const response = await fetch(`${base}api/${action}`, { method: "POST", body: JSON.stringify(body) });
    return response.ok ? null : await response.text();
  } catch {
    return "the station does not answer";
  }
}

function showVerdict(unit) {
  byId("verdict").className = `${unit.tone}${unit.simulated ? " simulated" : ""}`;
  byId("simulated").hidden = !unit.simulated;
  byId("mark").setAttribute("href", `#mark-${unit.tone}`);
  byId("word").textContent = unit.word;
  byId("unit").textContent = unit.serial;
  byId("detail").textContent = unit.detail;
  document.title = `${unit.word} ${unit.serial}`;

  byId("progress").hidden = !unit.isRunning;
  Object.assign(byId("bar"), { max: unit.total || 1, value: unit.done ?? 0 });
  byId("count").textContent = `${unit.done} of ${unit.total}`;
  endsAt = unit.secondsLeft == null ? null : Date.now() + 1000 * unit.secondsLeft;
}

function showTimeLeft() {
  const seconds = Math.max(1, Math.ceil((endsAt - Date.now()) / 1000));
  const time = seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
  byId("left").textContent = shown?.unit?.prompt ? "Waiting for you" : endsAt === null ? "" : `About ${time} left`;
}

function showPrompt(prompt) {
  byId("prompt").hidden = !prompt;
  if (!prompt || prompt.id === shown?.unit?.prompt?.id) {
    return;
  }

  // With buttons to press, Enter answers nothing, so that a stray scan cannot.
  const reply = byId("reply");
  const wantsReading = prompt.words.length === 0;
  const answer = async (text) => say("objection", await post("answer", { id: prompt.id, text }));
  const button = (className, label, text) =>
    Object.assign(element("button", className, label), { type: "button", onclick: () => answer(text()) });
  const wordButton = (word, className) =>
    button(className, word[0].toUpperCase() + word.slice(1), () => `${word} ${reply.value}`);
  const buttons = wantsReading
    ? [button("primary", "Enter", () => reply.value)]
    : prompt.words.map((word) => wordButton(word, word === "fail" ? "danger" : "primary"));
  byId("answers").replaceChildren(...buttons, wordButton("skip", ""));
  byId("prompt").onsubmit = (event) => {
    event.preventDefault();
    if (wantsReading) {
      answer(reply.value);
    }
  };
  byId("question").textContent = prompt.text;
  say("objection", null);
  Object.assign(reply, { value: "", placeholder: wantsReading ? "The number with its unit" : "A remark, if you like" });
  reply.title = prompt.hint;
  reply.focus();
}

function problemCard(line) {
  const limit = `${line.limit === "yes" ? "must be" : "limit"} ${line.limit}`;
  const figure = line.value == null ? [] : [element("b", "", line.value), element("span", "limit", limit)];
  const what = element("p", "", badge(line.verdict, line.verdict), " ", line.name);
  const where = element("small", "", [line.scenario, line.detail].filter(Boolean).join(": "));
  return element("div", `problem ${line.verdict}`, ...figure, what, where);
}

function showResults(unit, notices) {
  const { hazards = [], problems = [], latest = [], plots = [], caveats = [] } = unit;
  const more = unit.moreProblems ? [element("p", "soft", `The report has ${unit.moreProblems} more.`)] : [];
  byId("hazards").replaceChildren(
    ...hazards.map((text) => element("p", "hazard error", text)),
    ...notices.map((text) => element("p", "hazard inconclusive", text)));
  byId("problems").replaceChildren(...problems.map(problemCard), ...more);
  byId("caveats").replaceChildren(...caveats.map((text) => element("p", "caveat", text)));
  byId("documents").replaceChildren(...documents("button", unit.folder));
  byId("latest").hidden = latest.length === 0;
  byId("latest").tBodies[0].replaceChildren(...latest.map((line) =>
    row(badge(line.verdict, line.verdict), [line.name, element("small", "", line.scenario)], line.value, line.limit)));
  if (`${plots}` !== `${shown?.unit?.plots ?? []}`) {
    byId("plots").replaceChildren(...plots.map((address) => Object.assign(new Image(), { src: base + address, alt: "Plot" })));
  }
}

function showRig(state) {
  const looks = { good: ["pass", "ok"], doubtful: ["inconclusive", "note"], broken: ["error", "problem"] };
  const { findings, checked } = state.health;
  const problems = findings.filter((finding) => finding.health === "broken").length;
  byId("health").textContent = problems === 0 ? "ok" : problems === 1 ? "1 problem" : `${problems} problems`;
  byId("health").className = problems === 0 ? "" : "fail";
  byId("findings").tBodies[0].replaceChildren(...findings.map((finding) => row(badge(...looks[finding.health]), finding.text)));
  byId("checked").textContent = state.isChecking ? "Checking…" : `Checked ${new Date(checked).toLocaleString()}`;
  byId("check").disabled = state.isChecking || state.unit?.isRunning;
}

function show(state) {
  const unit = state.unit ?? { tone: "ready", word: "READY", serial: "", detail: "Connect a unit, and scan its serial number." };
  const isRunning = unit.isRunning === true;
  byId("product").textContent = state.product;
  byId("specification").textContent = state.specification;
  byId("yield").textContent = state.yield ? `${state.yield.passed} of ${state.yield.units} passed` : "";
  byId("serial").disabled = byId("start").hidden = isRunning;
  byId("abort").hidden = !isRunning;
  if (isRunning !== Boolean(shown?.unit?.isRunning)) {
    say("refusal", null);
  }

  showVerdict(unit);
  showPrompt(unit.prompt);
  showResults(unit, state.notices);
  showRig(state);

  // A question must not wait unseen behind another tab, and the scanner types wherever the focus is.
  const isNewQuestion = unit.prompt && unit.prompt.id !== shown?.unit?.prompt?.id;
  const hasJustEnded = !isRunning && shown?.unit?.isRunning;
  shown = state;
  showTimeLeft();
  if (isNewQuestion || hasJustEnded) {
    openTab("test");
  }
}

async function showHistory() {
  const text = byId("search").value;
  const runs = await (await fetch(`${base}api/history?serial=${encodeURIComponent(text)}`)).json();
  if (text === byId("search").value) {
    byId("no-runs").hidden = runs.length > 0;
    byId("past").tBodies[0].replaceChildren(...runs.map((run) => row(
      element("b", "", run.serial),
      [badge(run.tone, run.word), run.simulated ? element("small", "", "simulated") : null],
      new Date(run.started).toLocaleString(),
      run.failed,
      documents("", run.folder))));
  }
}

function showLot() {
  const hasLot = Boolean(shown?.yield);
  byId("no-lot").hidden = hasLot;
  byId("lot-page").hidden = !hasLot;
  if (hasLot) {
    byId("lot-files").replaceChildren(link("button", "Open as a page", "lot.html"), link("button", "Save as CSV", "lot.csv"));
    byId("lot-page").src = `${base}lot.html`;
  }
}

function openTab(name) {
  for (const tab of document.querySelectorAll("nav button")) {
    tab.setAttribute("aria-current", tab.dataset.tab === name);
    byId(tab.dataset.tab).hidden = tab.dataset.tab !== name;
  }

  const focus = () => byId(shown?.unit?.prompt ? "reply" : "serial").focus();
  ({ test: focus, history: showHistory, lot: showLot })[name]?.();
}

// The station answers within five seconds. Silence for longer means that what is on the screen may be out of date.
async function follow() {
  for (;;) {
    let trouble = null;
    try {
      const response = await fetch(`${base}api/state?after=${shown?.version}`, { signal: AbortSignal.timeout(12000) });
      if (!response.ok) {
        trouble = "The station was started again. Open the address that it has printed.";
      } else {
        const state = await response.json();
        if (state.version !== shown?.version) {
          show(state);
        }
      }
    } catch {
      trouble = "The station does not answer. What is shown may be out of date, and equipment may be on.";
    }

    say("offline", trouble);
    document.body.classList.toggle("offline", trouble !== null);
    await pause(trouble ? 1000 : 150);
  }
}

byId("scan").onsubmit = async (event) => {
  event.preventDefault();
  const serial = byId("serial").value;
  byId("serial").value = "";
  say("refusal", await post("start", { serial }));
  byId("serial").focus();
};

// Abort takes the place of Start, where the second half of a double click would land.
byId("abort").onclick = async (event) => event.detail < 2 && say("refusal", await post("abort"));
byId("check").onclick = () => post("check");
byId("search").oninput = showHistory;
document.querySelectorAll("nav button").forEach((tab) => tab.addEventListener("click", () => openTab(tab.dataset.tab)));

// A scan reaches its field even after a click elsewhere.
document.addEventListener("keydown", (event) => {
  if (event.key.length === 1 && event.key !== " " && !event.ctrlKey && !event.metaKey && event.target.tagName !== "INPUT") {
    byId(byId("history").hidden ? "serial" : "search").focus();
  }
});
setInterval(showTimeLeft, 1000);
follow();
