#!/usr/bin/env bash
# Checks all that deployment needs, without Azure: the Bicep, the Event Hubs trigger form, and the package. Linux x64.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() { echo "error: $1" >&2; exit 1; }

echo "Bicep"
dotnet restore infra/bicep.proj --verbosity quiet
bicep=$(dotnet msbuild infra/bicep.proj -getProperty:BicepPath)
chmod +x "$bicep"
for template in main events; do
    # Compiling runs the linter over the modules too. A warning fails like an error.
    findings=$("$bicep" build "infra/$template.bicep" --no-restore --outdir "$scratch" 2>&1) && [ -z "$findings" ] || fail "$findings"
done
bash -n infra/deploy.sh

echo "Event Hubs trigger form"
# Only compiled: 5.1.0 is the oldest extension that the source must suit, and its host half is not needed for that.
dotnet build src/GaitFunctions.App --configuration Release --verbosity quiet --artifacts-path artifacts/infra \
    -p:UseEventHubTrigger=true -p:EventHubExtensionVersion="${EVENT_HUB_EXTENSION_VERSION:-5.1.0}"
grep -qa EventHubTriggerAttribute artifacts/infra/bin/GaitFunctions.App/release/GaitFunctions.App.dll || fail "UseEventHubTrigger did not swap the trigger."

echo "Package"
infra/package.sh "$scratch/app.zip"
