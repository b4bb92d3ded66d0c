// Compiled by scripts/typescript-client.sh. A line after @ts-expect-error fails the check if it compiles.
import type { paths } from "./api";

type Catalogue = paths["/catalogue/search"]["post"];
type Songs = paths["/songs"]["get"];
type Body<Operation extends { requestBody?: { content: { "application/json": unknown } } }> =
  NonNullable<Operation["requestBody"]>["content"]["application/json"];

declare function catalogue(body: Body<Catalogue>): Catalogue["responses"][200]["content"]["*/*"];
declare function tracks(body: Body<paths["/tracks/search"]["post"]>): void;
declare function songs(query: Songs["parameters"]["query"]): Songs["responses"][200]["content"]["*/*"];

const { page } = catalogue({
  q: "night",
  filter: { or: [{ genre: { in: ["Rock", "Soul"] } }, { not: { unitPrice: { lessThan: 1 } } }], composer: { is: null } },
  sort: ["-unitPrice", "name"],
  fields: ["name", "unitPrice"],
  facets: ["genre"],
  page: 1,
});
export const price: number | undefined = page?.items[0].unitPrice;
export const genre: string | undefined = page?.facets?.genre?.[0].value;
tracks({ filter: { album: { artist: { name: { containsInsensitive: "warp" } } } } });

const song = songs({ "filter[album.title]": { startsWith: "L" }, sort: ["album.artist"], total: true }).items[0];
export const name: string = song.name;

// @ts-expect-error no such field
catalogue({ filter: { title: { equals: "x" } } });
// @ts-expect-error no such field, deep inside
tracks({ filter: { or: [{ album: { artist: { nmae: { equals: "x" } } } }] } });
// @ts-expect-error no such field, in a query string
songs({ "filter[title]": { equals: "x" } });
// @ts-expect-error an operator of texts
catalogue({ filter: { unitPrice: { contains: "9" } } });
// @ts-expect-error an operand of another type
catalogue({ filter: { name: { equals: 7 } } });
// @ts-expect-error no such sort
catalogue({ sort: ["-title"] });
// @ts-expect-error a field, but no facet
catalogue({ facets: ["name"] });
// @ts-expect-error records cannot be picked
songs({ fields: ["name"] });
// @ts-expect-error a picked field may be absent
export const always: string = page!.items[0].name;
// @ts-expect-error a song may have no album
export const title: string = song.album.title;
