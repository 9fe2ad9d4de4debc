#!/bin/sh
# Builds, tests and packages Pincer. build.cmd does the same on Windows.
set -eu

root=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
artifacts=$root/artifacts
stamp=$artifacts/build/published
export DOTNET_NOLOGO=1

usage() {
    cat <<'END'
usage: ./build.sh COMMAND

  run ARGS   build what is stale, then run `pincer ARGS`
  test       run the tests; further arguments go to `dotnet test`
  publish    leave a ready-to-run artifacts/pincer/pincer
  pack       leave the library and the tool in artifacts/packages/
  native     leave a single native executable, artifacts/native/pincer (needs a C linker)
END
}

# From the root, so that global.json picks the SDK whatever the caller's folder is.
sdk() (
    cd "$root" && exec dotnet "$@"
)

# Each kind of build has its own intermediate files, so that none makes another stale. `test` runs the analyzers.
build() {
    kind=$1 verb=$2
    shift 2
    sdk "$verb" "$@" --configuration Release --artifacts-path "$artifacts/build/$kind" --verbosity quiet -p:RunAnalyzers=false
}

# Folders are compared too, since deleting a file changes only its folder.
is_stale() {
    [ ! -f "$stamp" ] || [ ! -f "$artifacts/pincer/Pincer.Cli.dll" ] ||
        [ -n "$(find "$root/src" "$root"/Directory.*.props "$root/global.json" "$root/build.sh" \
            \( -name bin -o -name obj \) -prune -o -newer "$stamp" -print | head -n 1)" ]
}

# Says nothing unless it fails, and leaves standard input and output to pincer.
publish() (
    is_stale || exit 0
    mkdir -p "$artifacts/build"
    if command -v flock >/dev/null; then
        exec 9>"$stamp.lock"
        flock 9
        is_stale || exit 0
    fi
    if [ -t 2 ]; then echo "building pincer..." >&2; fi
    touch "$stamp.next"
    if ! build publish publish src/Pincer.Cli --use-current-runtime --no-self-contained -p:PublishReadyToRun=true \
        --output "$artifacts/pincer" </dev/null >"$stamp.log" 2>&1 9>&-; then
        cat "$stamp.log" >&2
        exit 3
    fi
    mv "$stamp.next" "$stamp"
)

action=${1:-}
if [ $# -gt 0 ]; then shift; fi
case $action in
    run | test | publish | pack | native) ;;
    help | -h | --help) usage; exit 0 ;;
    *) usage >&2; exit 2 ;;
esac
if ! command -v dotnet >/dev/null; then
    echo "build.sh: dotnet is not on the PATH; install the .NET 10 SDK" >&2
    exit 2
fi

case $action in
    run)
        publish
        exec dotnet "$artifacts/pincer/Pincer.Cli.dll" "$@"
        ;;
    test)
        sdk test Solver.sln --configuration Release "$@"
        ;;
    publish)
        publish
        echo "$artifacts/pincer/pincer"
        ;;
    pack)
        rm -rf "$artifacts/packages"
        build pack pack src/Pincer --output "$artifacts/packages" "$@"
        build pack pack src/Pincer.Cli --output "$artifacts/packages" "$@"
        ls "$artifacts"/packages/*
        ;;
    native)
        build native publish src/Pincer.Cli --use-current-runtime -p:PublishAot=true --output "$artifacts/native" "$@"
        echo "$artifacts/native/pincer"
        ;;
esac
