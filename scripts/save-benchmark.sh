#!/usr/bin/env bash
# Races saves of a survey beside JDBC by hand, Hibernate and Jimmer, on the server of TEST_POSTGRES_URL.
# The argument is the seconds for each of the two calls.
set -euo pipefail
cd "$(dirname "$0")/.."

mvn --quiet -Pbenchmarks -pl tools/benchmarks -am -DskipTests package
exec java -Dseconds="${1:-20}" -cp "tools/benchmarks/target/classes:$(<tools/benchmarks/target/classpath)" dev.rowloom.benchmarks.survey.SurveyRace
