#!/usr/bin/env bash
# Compares the public API of the working tree with that of a commit, and fails if a compiled program would break.
#
#   api-diff.sh COMMIT
set -euo pipefail
cd "$(dirname "$0")/.."

JAPICMP_VERSION=0.27.0
MODULES=(core autoconfigure tools/codegen)

(($# == 1)) || { echo "usage: api-diff.sh COMMIT" >&2; exit 2; }
commit=$(git rev-parse --verify --quiet "$1^{commit}") || { echo "api-diff.sh: $1 is no commit of this repository" >&2; exit 2; }

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/old" "$work/new"
git archive "$commit" | tar -x -C "$work/old"
git ls-files -z --cached --others --exclude-standard | tar -c --null -T - --ignore-failed-read | tar -x -C "$work/new"

maven() { mvn --batch-mode --quiet --no-transfer-progress "$@"; }
cat >"$work/pom.xml" <<POM
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.rowloom</groupId><artifactId>api-diff</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>com.github.siom79.japicmp</groupId><artifactId>japicmp</artifactId><version>$JAPICMP_VERSION</version></dependency>
  </dependencies>
</project>
POM
maven --file "$work/pom.xml" org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath -Dmdep.outputFile="$work/classpath"
for side in old new; do
  (cd "$work/$side" && maven -pl "$(IFS=,; echo "${MODULES[*]}")" -DskipTests package)
done

jars() {
  local module
  for module in "${MODULES[@]}"; do find "$work/$1/$module/target" -maxdepth 1 -name '*.jar' ! -name '*-tests.jar'; done | paste -sd ';'
}

java -cp "$(<"$work/classpath")" japicmp.JApiCmp --old "$(jars old)" --new "$(jars new)" -a protected --exclude 'dev.rowloom.internal;dev.rowloom.spring.internal;dev.rowloom.codegen.internal' \
  --only-modified --ignore-missing-classes --error-on-binary-incompatibility
