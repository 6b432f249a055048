import { expect, test } from "vitest";
import { replacementFor, wholeTextPattern } from "../../src/app/config/java-pattern.js";
import { readMatchers } from "../../src/app/config/matchers.js";
import { parseYaml } from "../../src/app/config/yaml-document.js";

function matchers(yaml: string) {
  const { value, reading } = parseYaml(yaml, "config.yaml");
  return readMatchers(value as unknown[], reading);
}
const { reading } = parseYaml("", "config.yaml");

// These URLs are only judged, never fetched, and the matchers that resolve get addresses, not names.
test.each([
  ["[!acceptAll {}]", ["http://a.test/", "data:,x"], []],
  ["[]", [], ["http://a.test/"]],
  [
    "[!hostnameMatch {host: Maps.test}]",
    ["http://MAPS.test./x", "https://maps.test:8443"],
    ["http://a.maps.test", "http://my_host.test", "http://maps.test@other.test", "data:,x", "file:///a"],
  ],
  ["[!hostnameMatch {host: a.test, allowSubDomains: true}]", ["http://b_c.a.test"], ["http://ba.test"]],
  ["[!hostnameMatch {host: a.test, port: 443}]", ["https://a.test"], ["http://a.test", "https://a.test:1"]],
  [
    "[!hostnameMatch {host: a.test, pathRegex: '/é/.+'}]",
    ["http://a.test/%C3%A9/x?y"],
    ["http://a.test/é/", "http://a.test/x/é/x", "http://a.test/é/..%2Fx"],
  ],
  [
    "[!ipMatch {ip: 192.0.2.0, mask: 255.255.255.128}]",
    ["http://192.0.2.127", "http://[::ffff:192.0.2.1]"],
    ["http://192.0.2.128", "http://[c000:200::]"],
  ],
  ["[!ipMatch {ip: '2001:db8::1'}]", ["http://[2001:db8:0::1]"], ["http://[2001:db8::1:0]"]],
  ["[!dnsMatch {host: localhost}]", ["http://127.0.0.1"], ["http://127.0.0.2", "data:,x"]],
  [
    "[!localMatch {reject: true}, !acceptAll {}]",
    ["http://203.0.113.9"],
    ["http://localhost", "http://127.9.9.9", "http://[::1]", "http://0.0.0.0", "http://2130706433"],
  ],
])("%s", async (yaml, accepted, refused) => {
  const accepts = matchers(yaml);
  for (const url of [...accepted, ...refused])
    expect([url, await accepts(new URL(url))]).toEqual([url, accepted.includes(url)]);
});

test("without a list, all is accepted", async () => {
  expect(await readMatchers(undefined, reading)(new URL("http://a.test"))).toBe(true);
});

test.each([
  ["[!hostMatch {}]", /!hostMatch is not supported. Use one of !acceptAll/],
  ["[!dnsMatch {}]", /\[0\].host\): this is missing/],
  ["[!ipMatch {ip: 192.0.2.0, mask: 24}]", /255.255.255.0/],
  ["[!localMatch {pathRegex: 'a)|(b'}]", /pathRegex\): the pattern "a\)\|\(b" cannot be used/],
  ["[!localMatch {pathRegex: '[a-z&&[^b]]'}]", /a class within a class/],
])("%s is refused", (yaml, message) => {
  expect(() => matchers(yaml)).toThrow(message);
});

test.each([
  ["a|b", "a", "ab"],
  ["(?i)wms", "WMS", "wmts"],
  ["\\Qa.b\\E\\:\\/\\-.", "a.b:/-x", "axb:/-x"],
  ["\\A\\p{Alpha}[\\p{Digit}_]\\z", "a_", "1_"],
  ["[\\w-.]+", "a-b.c", "a/b"],
])("Java's %s matches %s and not %s", (java, matching, other) => {
  const pattern = wholeTextPattern(java, reading);
  expect([pattern.test(matching), pattern.test(other)]).toEqual([true, false]);
});

test("a replacement takes groups by number and name, as Java does", () => {
  const pattern = wholeTextPattern("(a)(?<rest>.*)", reading);
  expect(replacementFor(pattern, "$10${rest}\\$1", reading)(pattern.exec("abc")!)).toBe("a0bc$1");
  expect(() => replacementFor(pattern, "$3", reading)).toThrow(/has no group \$3/);
});
