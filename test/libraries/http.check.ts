import { expect, test } from 'vitest';
import { compareKeys } from './compare-keys';

const API = `openapi: 3.1.0
servers: [{url: "https://ferry.example/v2"}]
paths:
  /boats/{id}: {get: {responses: {200: {content: {application/json: {schema: {properties: {hull: {}}}}}}}}}
  /docks: {get: {responses: {200: {content: {application/json: {schema: {properties: {berths: {}}}}}}}}}
`;

// The libraries build the address themselves, and a transport in memory answers by its path.
test('requests and httpx reach the operation that we match', () => {
  const program = `import asyncio, io, json
from urllib.parse import urljoin, urlparse
import httpx, requests
REPLIES = {"/v2/boats/7": {"hull": 1}, "/v2/docks": {"berths": 1}}
ROOT = "https://ferry.example/v2/"

class Adapter(requests.adapters.HTTPAdapter):
    def send(self, request, **options):
        reply = requests.Response()
        reply.raw = io.BytesIO(json.dumps(REPLIES[urlparse(request.url).path]).encode())
        return reply

with requests.Session() as session:
    session.mount("https://", Adapter())
    show(session.get(urljoin(ROOT, "boats/7"), params={"a": 1}).json())
    show(session.request("GET", f"{ROOT}docks").json())

transport = httpx.MockTransport(lambda request: httpx.Response(200, json=REPLIES[request.url.path]))
client = httpx.Client(base_url=ROOT, transport=transport)
show(client.get("/boats/7").raise_for_status().json())

async def main():
    async with httpx.AsyncClient(base_url=ROOT, transport=transport) as other:
        reply = await other.get("docks")
        show(reply.json())
asyncio.run(main())
`;
  expect(compareKeys(program, { 'openapi.yaml': API })).toEqual([]);
});
