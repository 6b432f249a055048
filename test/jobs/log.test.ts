import { expect, test } from "vitest";
import { withoutSecrets } from "../../src/jobs/log.js";

test.each([
  ["https://ann:pw@maps.example/wms?key=s3cret answered 403", "https://maps.example/wms?… answered 403"],
  ['"redis://:p@ss@cache.example:6379/0" is down', '"redis://cache.example:6379/0" is down'],
  ["http://a.example/1/2/3.png#token and ann@b.example", "http://a.example/1/2/3.png?… and ann@b.example"],
])("the log keeps logins and queries out of %s", (text, logged) => {
  expect(withoutSecrets(text)).toBe(logged);
});
