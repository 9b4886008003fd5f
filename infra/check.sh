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

echo "Deploy script, with stand-ins for the Azure CLI and the build"
mkdir "$scratch/rehearsal"
cp infra/deploy.sh "$scratch/rehearsal"
for tool in az package.sh; do
    printf '#!/bin/sh\necho "%s $*" >>"%s"\necho answer\n' "$tool" "$scratch/calls" >"$scratch/rehearsal/$tool"
    chmod +x "$scratch/rehearsal/$tool"
done
PATH="$scratch/rehearsal:$PATH" "$scratch/rehearsal/deploy.sh" group region gateways=false -p:A=b >/dev/null 2>&1
tr '\n' '|' <"$scratch/calls" | grep -q '^package.sh .*-p:A=b|.*main.bicep --parameters location=region gateways=false .*config-zip.*events.bicep' ||
    fail "deploy.sh must build, create the resources, publish and subscribe, in that order. It ran: $(cat "$scratch/calls")"
for output in $(grep -o 'outputs\.[A-Za-z]*' "$scratch/calls" | cut -d. -f2); do
    grep -q "^output $output " infra/main.bicep || fail "deploy.sh reads the output $output, which main.bicep lacks."
done

echo "Event Hubs trigger form"
# Only compiled, against the oldest extension that the source must suit.
form=(-p:UseEventHubTrigger=true -p:EventHubExtensionVersion=5.1.0 -p:ArtifactsPath="$PWD/artifacts/infra" -p:Configuration=Release -verbosity:quiet)
dotnet build src/GaitFunctions.App "${form[@]}" -consoleLoggerParameters:NoSummary
grep -qa EventHubTriggerAttribute artifacts/infra/bin/GaitFunctions.App/release/GaitFunctions.App.dll || fail "UseEventHubTrigger did not swap the trigger."
refusal=$(dotnet msbuild src/GaitFunctions.App "${form[@]}" -target:RefuseLossyEventHubExtension || true)
[[ $refusal == *"6.2.0 or later"* ]] || fail "an extension that loses events could be published."

echo "Package"
infra/package.sh "$scratch/app.zip"
