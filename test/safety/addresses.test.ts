// Link-local and metadata addresses meet only the pure rule. Connections are tested with a refused loopback address.
import { BlockList } from "node:net";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { addressPolicy } from "../../src/fetch/address-policy.js";
import { bareHost, sharedLookup } from "../../src/fetch/addresses.js";
import { failureOf } from "../support/apps.js";
import { fetcherWith, proxyServer } from "../support/fetching.js";
import { mapServer } from "../support/servers.js";

afterEach(() => void vi.unstubAllEnvs());

describe("the rule", () => {
  const isRefused = addressPolicy();

  test.each([
    ...["169.254.169.254", "169.254.0.0", "169.254.255.255", "100.100.100.200", "168.63.129.16"],
    ...["fe80::1", "FE80::1%eth0", "febf:ffff::1", "fd00:ec2::254", "fd20:ce::254"],
    ...["::ffff:169.254.169.254", "::ffff:a9fe:a9fe", "::169.254.169.254", "::ffff:0:a9fe:a9fe"],
    ...["64:ff9b::a9fe:a9fe", "64:ff9b:1::a9fe:a9fe", "64:ff9b:1:a9fe:a9:fe00::", "2002:a9fe:a9fe::1"],
  ])("refuses %s", (address) => expect(isRefused(address)).toBe(true));

  test.each([
    ...["127.0.0.1", "::1", "10.1.2.3", "172.16.0.1", "192.168.1.1", "fd12::1", "100.100.100.201"],
    ...["169.253.255.255", "169.255.0.0", "fec0::1", "2001:db8::a9fe:a9fe", "64:ff9b::c000:221"],
  ])("allows %s", (address) => expect(isRefused(address)).toBe(false));

  test.each([
    "2852039166",
    "0xa9fea9fe",
    "0251.0376.0251.0376",
    "169.254.43518",
    "169.254.169.254.",
    "①⑥⑨.254.0.1",
  ])("sees the host %s as the URL parser hands it to a socket", (host) =>
    expect(isRefused(bareHost(new URL(`http://${host}/`).hostname))).toBe(true),
  );

  test("is the operator's to change", () => {
    const addresses = ["169.254.1.1", "127.0.0.1", "0.0.0.0", "::1", "10.0.0.1", "10.0.0.7", "192.0.2.1"];
    expect(addresses.filter(addressPolicy("none"))).toEqual([]);
    expect(addresses.filter(addressPolicy("::ffff:192.0.2.0/120"))).toEqual(["192.0.2.1"]);
    expect(addresses.filter(addressPolicy("default, loopback private", "10.0.0.7"))).toEqual(
      addresses.slice(0, 5),
    );
  });

  test.each(["10.0.0.0/33", "10.0.0/8", "intranet", "10.0.0.0/"])(
    "does not pass over the mistake %s",
    (list) =>
      expect(() => addressPolicy(list)).toThrow(
        /^TRUESCALE_REFUSED_ADDRESSES: .* is not an IP address or a range/,
      ),
  );

  test("reads ranges as Node's BlockList does", () => {
    const dotted = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join(".");
    fc.assert(
      fc.property(fc.integer(), fc.nat(32), fc.nat(31), (network, prefix, flippedBit) => {
        const [oracle, address] = [new BlockList(), dotted(network ^ (1 << flippedBit))];
        oracle.addSubnet(dotted(network), prefix);
        expect(addressPolicy(`${dotted(network)}/${prefix}`)(address)).toBe(oracle.check(address));
      }),
    );
  });
});

describe("a refused address", () => {
  const REFUSAL = /an address that this service does not connect to\. .*TRUESCALE_REFUSED_ADDRESSES/;

  test.each(["127.0.0.1", "localhost", "2130706433", "[::ffff:127.0.0.1]"])(
    "is not reached as %s",
    async (host) => {
      const server = await mapServer(() => "inside");
      vi.stubEnv("TRUESCALE_REFUSED_ADDRESSES", "loopback");
      expect(await failureOf((await fetcherWith()).text(server.url.replace("127.0.0.1", host)))).toMatch(
        REFUSAL,
      );
      expect(server.requests).toEqual([]);
    },
  );

  test("is not reached by a redirect, directly or through a proxy", async () => {
    const proxy = await proxyServer();
    // The proxy leads every host to this server, which would so see a request that got through.
    const server = await mapServer((url, response) =>
      url.pathname === "/inside" ? "inside" : void response.writeHead(302, { location: inside }).end(),
    );
    const inside: string = `${server.url.replace("127.0.0.1", "127.0.0.2")}/inside`;
    vi.stubEnv("TRUESCALE_REFUSED_ADDRESSES", "127.0.0.2");
    for (const config of ["", `proxies: [!proxy { host: 127.0.0.1, port: ${proxy.port} }]\n`]) {
      const failure = await failureOf((await fetcherWith(config)).text(server.url));
      expect(failure).toMatch(new RegExp(`redirects to ${REFUSAL.source}`));
    }
    expect(proxy.asked).toEqual([`GET ${server.url}/`]);
    expect(server.requests.map(({ url }) => url.pathname)).toEqual(["/", "/"]);
  });

  test("is kept from a socket, also if the name was allowed when the job first met it", async () => {
    const lookUp = () => new Promise((resolve) => sharedLookup("localhost", { all: true }, resolve));
    expect(await lookUp()).toBeNull();
    vi.stubEnv("TRUESCALE_REFUSED_ADDRESSES", "loopback");
    expect(String(await lookUp())).toMatch(/TRUESCALE_REFUSED_ADDRESSES refuses/);
  });
});
