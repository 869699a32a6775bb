#!/bin/sh
# Stands in for nanoff 2.5.162 and a board, with the awkward habits that nanoff's source shows. Files in the current folder
# describe the board, and the file "mischief" runs before each job.
PATH=/usr/bin:/bin
echo "$*" >> calls
env >> environment
arguments=" $* "
has() { case "$arguments" in *" $1 "*) return 0 ;; esac; return 1; }

# Below the normal verbosity only the code is printed, and Unix keeps eight bits of an exit code.
fail() {
  if has '--verbosity m'; then echo "E$1"; else echo "Error E$1: Something went wrong."; fi
  exit $(($1 % 256))
}

echo '.NET nanoFramework Firmware Flasher v2.5.162'
case "$1" in --*deployment) mkdir -p "seen$1" && cp -p "$(dirname "$2")"/* "seen$1" ;; esac
# shellcheck source=/dev/null
. ./mischief

case "$1" in
  --platform)
    psram=undetermined
    # It finds PSRAM by flashing a test program over the runtime.
    if has --checkpsram; then psram=$(cat psram) && rm -f runtime; fi
    printf '\nConnected to:\n%s\nPSRAM: %s\nMAC 24:0A:C4:00:00:01\n' "$(cat chip)" "$psram"
    ;;
  --update)
    if has --fwversion && ! has "--fwversion $(cat published)"; then fail 9005; fi
    if has --masserase; then rm -f deployed; fi
    # It moves the cursor, which throws when the output is no terminal.
    if ! has '--verbosity m' && [ ! -t 1 ]; then fail 4000; fi
    echo "$3" > runtime
    ;;
  --filedeployment)
    [ -f runtime ] || fail 2000
    grep -q SourceFilePath "$2" || printf '%s\n' 'Error deleting file I:\app-a.trial, it may not exist on the storage.'
    ;;
  --networkdeployment)
    echo 'No operation was performed with the options supplied.'
    [ -f runtime ] || fail 2000
    ;;
  --nanodevice)
    [ -f runtime ] || fail 2001
    # It deploys any file at all, whatever the runtime makes of it.
    if has --deploy; then cp "$4" deployed && exit 0; fi
    printf '\nHAL build info: nanoCLR running @ ESP32\n  Target:   %s\n  Platform: ESP32\n\n' "$(cat runtime)"
    printf 'Firmware build Info:\n  Type:        MinSizeRel build, %s for PSRAM\n' "$(cat support)"
    printf '  CLR Version: %s\n\nAppDomains:\n\nAssemblies:\n' "$(cat published)"
    for name in Ceibo.Firmware Ceibo.Loader; do
      if grep -qs "$name" deployed || { grep -qs Ceibo.Loader deployed && grep -qrs "$name" seen--filedeployment; }; then
        echo "  $name, 1.0.0.0"
      fi
    done
    printf '\nNative Assemblies:\n%s\n' "$(cat natives)"
    ;;
  *) fail 9000 ;;
esac
