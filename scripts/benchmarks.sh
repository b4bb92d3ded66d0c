#!/usr/bin/env bash
# Builds the benchmarks and runs them. docs/performance.md has the method and the arguments.
set -euo pipefail
cd "$(dirname "$0")/.."

mvn --quiet -Pbenchmarks -pl tools/benchmarks -am -DskipTests package
exec java -Dfile.encoding=UTF-8 -cp "tools/benchmarks/target/classes:$(<tools/benchmarks/target/classpath)" dev.rowloom.benchmarks.Benchmarks "$@"
