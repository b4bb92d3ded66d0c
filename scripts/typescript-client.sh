#!/usr/bin/env bash
# Checks the OpenAPI description of a running demo with a generated TypeScript client: scripts/typescript-client.sh [URL]
# It needs Node.js, and takes two packages from npm into a temporary folder.
set -euo pipefail
client=$(cd "$(dirname "$0")/.." && pwd)/demo-app/src/test/typescript/client.ts
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

curl -fsS "${1:-http://127.0.0.1:8080}/v3/api-docs" -o openapi.json
npm install --prefix . --silent --no-audit --no-fund --ignore-scripts openapi-typescript@7.13.0 typescript@5
npx --no-install openapi-typescript openapi.json -o api.d.ts
cp "$client" .
npx --no-install tsc --strict --noEmit --target es2022 --module preserve client.ts
echo "The right requests compile, and the wrong ones do not."
