// Text goes into the page only as text nodes and property values, never as markup.

type Tags = HTMLElementTagNameMap;

export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Omit<Tags[Tag], "innerHTML" | "outerHTML" | "srcdoc">> = {},
  ...children: (Node | string)[]
): Tags[Tag] {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

export function byId<Type extends Element>(id: string, type: new () => Type): Type {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`The page has no ${type.name} #${id}`);
}

export function onClick(id: string, listener: () => void): void {
  byId(id, HTMLButtonElement).addEventListener("click", listener);
}

/** An open list would close if its options were made anew, so they stay unless they differ. */
export function setOptions(
  select: HTMLSelectElement,
  values: readonly string[],
  chosen: string,
  labelOf = (value: string): string => value,
): void {
  const all = values.includes(chosen) ? values : [chosen, ...values];
  if (all.length !== select.length || all.some((value, index) => select.options[index]!.value !== value))
    select.replaceChildren(...all.map((value) => new Option(labelOf(value), value)));
  select.value = chosen;
}

/** Shows an error, with its place in bold. Without one, clears the spot. */
export function showProblem(spot: Element, thrown?: unknown): void {
  if (thrown === undefined) return spot.replaceChildren();
  const message = thrown instanceof Error ? thrown.message : "Something went wrong. Load the page again.";
  // A screen reader would announce it again.
  if (spot.textContent === message) return;
  const place = /^[^\n]{1,120}?:(?= )/.exec(message)?.[0] ?? "";
  spot.replaceChildren(
    element("p", { className: "problem" }, element("strong", {}, place), message.slice(place.length)),
  );
}
