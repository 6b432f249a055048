import { byId, showProblem } from "./dom.js";
import type { Draft } from "./draft.js";
import { guessService, isWebAddress, layerAt, parameterOf, type Service } from "./layer-address.js";
import { asList } from "./request-json.js";
import { isVectorLayer } from "./screen-layers.js";
import { fetchCapabilities, layerNamesIn } from "./server-capabilities.js";

/** Adds a layer by its address. */
export function setUpLayerForm(draft: Draft): void {
  const form = byId("add-layer", HTMLFormElement);
  const address = byId("address", HTMLInputElement);
  const service = byId("service", HTMLSelectElement);
  const name = byId("layer-name", HTMLInputElement);
  const problem = byId("layer-problem", HTMLElement);
  let offered = Promise.resolve<string[]>([]);

  const offerNames = (): void => {
    name.disabled = service.value === "XYZ";
    const canAsk = !name.disabled && isWebAddress(address.value.trim());
    // The list is a convenience: a print needs no leave from the server to be read by a page.
    const names = canAsk
      ? fetchCapabilities(service.value as Service, address.value.trim()).then(layerNamesIn, () => [])
      : Promise.resolve([]);
    offered = names;
    void names.then((found) => {
      if (offered === names) name.list?.replaceChildren(...found.map((text) => new Option(text)));
    });
  };
  address.addEventListener("input", () => {
    service.value = guessService(address.value) ?? service.value;
    name.value = parameterOf(address.value, /^layers?$/i) ?? name.value;
    name.disabled = service.value === "XYZ";
  });
  address.addEventListener("change", offerNames);
  service.addEventListener("change", offerNames);

  const add = async (): Promise<void> => {
    const names = name.value.trim() ? [name.value.trim()] : await offered;
    const layer = layerAt(
      service.value as Service,
      address.value.trim(),
      names.length === 1 ? names[0]! : "",
    );
    // Over the other pictures and under the vectors above them, so that it hides as little as it can and still shows.
    const layers = asList(draft.mapField("layers"));
    const firstPicture = layers.findIndex((other) => !isVectorLayer(other));
    draft.setMapFields({
      layers: layers.toSpliced(firstPicture < 0 ? layers.length : firstPicture, 0, layer),
    });
    form.reset();
    offerNames();
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    showProblem(problem);
    add().catch((thrown: unknown) => showProblem(problem, thrown));
  });
}
