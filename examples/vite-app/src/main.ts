import { api, Booking, env, workshop } from "./app.cue";

const element = <T extends HTMLElement>(selector: string): T => document.querySelector(selector) as T;
const form = element<HTMLFormElement>("form");

element("h1").textContent = workshop.title;
element("#env").textContent = env;
element("#venue").textContent = workshop.venue;
element("#seats").textContent = String(workshop.seats);
element("#api").textContent = api;
element("select").append(...workshop.tracks.map((track) => new Option(track)));

/** An empty field is left out, so that CUE can fill in its default. */
function readForm(): Record<string, unknown> {
  const filled = [...new FormData(form)].filter(([, text]) => text !== "");
  return Object.fromEntries(filled.map(([name, text]) => [name, name === "seats" ? Number(text) : text]));
}

function check(): void {
  const result = Booking["~standard"].validate(readForm());
  for (const label of form.querySelectorAll("label")) {
    const control = label.control as HTMLInputElement;
    const issue = result.issues?.find(({ path }) => path[0] === control.name);
    control.ariaInvalid = String(issue !== undefined && control.value !== "");
    (label.querySelector("small") as HTMLElement).textContent = issue
      ? control.value
        ? issue.message
        : "Required"
      : "";
  }
  element("output").textContent = result.issues ? "Not valid yet." : JSON.stringify(result.value, null, 2);
}

form.addEventListener("input", check);
check();
