#!/usr/bin/env bash
# Makes self-contained ReadyToRun builds in artifacts/publish, for bench PCs with no SDK and no network.
# Usage: scripts/publish.sh [RID...]    (default: win-x64 linux-x64)
set -euo pipefail
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- win-x64 linux-x64
for platform in "$@"; do
  rm -rf "artifacts/publish/$platform"
  dotnet publish src/Cli --runtime "$platform" --output "artifacts/publish/$platform" --verbosity quiet
  echo "artifacts/publish/$platform"
done
