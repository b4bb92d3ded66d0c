#!/usr/bin/env bash
# Runs core's tests on other versions of the servers, from conda-forge (as root, with micromamba).
#
#   versions.sh                                   all tests, on the oldest and the newest of each
#   versions.sh 13:8.0 -- -Dtest=DifferentialTest  pairs of PostgreSQL:MySQL, and arguments for Maven
set -euo pipefail
cd "$(dirname "$0")/.."

pairs=()
while (($#)) && [[ $1 != -- ]]; do pairs+=("$1"); shift; done
(($#)) && shift
((${#pairs[@]})) || pairs=(13:8.0 18:8.4)

export TESTDB_DATA=/tmp/testdb-versions TESTDB_POSTGRES_PORT=25432 TESTDB_MYSQL_PORT=23308
trap 'scripts/databases.sh stop' EXIT

# Arguments: directory, packages.
install() { [[ -d $1/bin ]] || micromamba create -q -y -p "$1" -c conda-forge "${@:2}"; }

failed=0
for pair in "${pairs[@]}"; do
  export TESTDB_POSTGRES_BIN=/opt/testdb-postgres-${pair%:*}/bin TESTDB_MYSQL_PREFIX=/opt/testdb-mysql-${pair#*:}
  extensions=()
  ((${pair%:*} < 16)) || extensions=(pgvector)
  install "${TESTDB_POSTGRES_BIN%/bin}" "postgresql=${pair%:*}" "${extensions[@]}"
  install "$TESTDB_MYSQL_PREFIX" "mysql-server=${pair#*:}"
  servers=$(scripts/databases.sh start postgres mysql)
  eval "$servers"
  echo "PostgreSQL ${pair%:*} and MySQL ${pair#*:}"
  mvn --batch-mode --quiet -pl core test "$@" || failed=1
  scripts/databases.sh stop
done
exit $failed
